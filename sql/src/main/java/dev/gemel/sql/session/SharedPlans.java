package dev.gemel.sql.session;

import dev.gemel.sql.parse.Parsed;
import dev.gemel.sql.table.StatisticsCache;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What all of a JVM's connections to one database share of their statements: syntax trees, plans and statistics. */
final class SharedPlans {
    private static final int CAPACITY = 500;

    // Guarded by the class.
    private static final Map<String, SharedPlans> BY_DATABASE = new HashMap<>();

    /** A text's first statement, and if that is a query, its latest plan. */
    static final class Entry {
        final Parsed parsed;
        private volatile @Nullable Planned planned;

        private record Planned(long schemaCookie, boolean caseSensitiveLike, PlannedQuery query) {}

        private Entry(Parsed parsed) {
            this.parsed = parsed;
        }

        @Nullable
        PlannedQuery query(long schemaCookie, boolean caseSensitiveLike) {
            Planned known = planned;
            return known != null && known.schemaCookie == schemaCookie && known.caseSensitiveLike == caseSensitiveLike
                    ? known.query
                    : null;
        }

        void keep(long schemaCookie, boolean caseSensitiveLike, PlannedQuery query) {
            planned = new Planned(schemaCookie, caseSensitiveLike, query);
        }
    }

    final HotOpeners hotOpeners = new HotOpeners();

    private final @Nullable String database;
    private int sessions;

    // Guarded by this.
    private final TextCache<Entry> entries = new TextCache<>(CAPACITY);
    private StatisticsCache statistics = new StatisticsCache();
    private long statisticsCookie;

    private SharedPlans(@Nullable String database) {
        this.database = database;
    }

    /** With null, for a database that no other session can open. */
    static synchronized SharedPlans join(@Nullable String database) {
        SharedPlans plans = BY_DATABASE.get(database);
        if (plans == null) {
            plans = new SharedPlans(database);
        }
        if (database != null) {
            BY_DATABASE.put(database, plans);
        }
        plans.sessions++;
        return plans;
    }

    void leave() {
        synchronized (SharedPlans.class) {
            if (--sessions > 0) {
                return;
            }
            BY_DATABASE.remove(database);
        }
        synchronized (this) {
            entries.close();
        }
    }

    synchronized @Nullable Entry find(String text) {
        return entries.get(text);
    }

    /** Returns null if no other session could use it. */
    synchronized @Nullable Entry add(String text, Parsed parsed) {
        if (database == null) {
            return null;
        }
        Entry entry = new Entry(parsed);
        entries.put(text, entry, CompiledStatement.guessBytes(text));
        return entry;
    }

    /** A change of schema may change what a table's stored rows mean. */
    synchronized StatisticsCache statistics(long schemaCookie) {
        if (schemaCookie != statisticsCookie) {
            statisticsCookie = schemaCookie;
            statistics = new StatisticsCache();
        }
        return statistics;
    }
}
