package dev.gemel.sql.table;

import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What has been measured of the most recently planned tables of one schema. Any thread may use it. */
public final class StatisticsCache {
    private static final int TABLES = 32;
    private static final long MAX_AGE_NANOS = 10_000_000_000L;

    /** What was found while a table had about that many rows. */
    static final class Measurements {
        final long rows;
        final long takenNanos = System.nanoTime();

        /** By tree and number of terms. */
        final Map<String, Double> entriesPerPrefix = new ConcurrentHashMap<>();

        /** By tree. */
        final Map<Long, Double> locality = new ConcurrentHashMap<>();

        /** Soft, since it can always be taken again. */
        volatile SoftReference<@Nullable RowSample> sample = new SoftReference<>(null);

        Measurements(long rows) {
            this.rows = rows;
        }
    }

    // Guarded by this.
    private final Map<Long, Measurements> byTree = new LinkedHashMap<>(16, 0.75f, true);

    synchronized Measurements of(long treeId, long rows) {
        Measurements known = byTree.get(treeId);
        if (known == null
                || 2 * rows > 3 * known.rows
                || 3 * rows < 2 * known.rows
                || System.nanoTime() - known.takenNanos > MAX_AGE_NANOS) {
            known = new Measurements(rows);
            byTree.put(treeId, known);
            if (byTree.size() > TABLES) {
                byTree.remove(byTree.keySet().iterator().next());
            }
        }
        return known;
    }
}
