package dev.gemel.sql.table;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Tree;
import dev.gemel.sql.spill.KeyTable;
import dev.gemel.sql.storage.Entry;
import dev.gemel.sql.storage.RowLayout;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/** Copies of some of a table's rows. It does not change once it is taken. */
public final class RowSample {
    private static final int ROWS = 512;
    private static final int MAX_ROW_BYTES = 1 << 12;
    private static final int MAX_BYTES = 1 << 17;

    private final byte[] bytes;

    /** Where each key begins, then its value, and after the last where that ends. */
    private final int[] starts;

    private final double averageBytes;

    private RowSample(byte[] bytes, int[] starts, double averageBytes) {
        this.bytes = bytes;
        this.starts = starts;
        this.averageBytes = averageBytes;
    }

    private static final class Taker extends SampledEntries {
        final ByteSink bytes = new ByteSink();
        final int[] starts = new int[2 * ROWS + 1];
        final Set<String> seen = new HashSet<>();
        int count;
        int visited;
        long visitedBytes;

        @Override
        boolean visit(Cursor at) {
            visited++;
            visitedBytes += at.keyLength() + Math.min(MAX_ROW_BYTES, at.valueLength());
            // Wide rows are thinned out evenly, so that the sample still spans the table.
            if (at.keyLength() + at.valueLength() <= MAX_ROW_BYTES
                    && bytes.length() <= (long) MAX_BYTES * visited / ROWS
                    && seen.add(new String(at.key(), StandardCharsets.ISO_8859_1))) {
                starts[2 * count + 1] = bytes.append(at.keyArray(), at.keyOffset(), at.keyLength())
                        .length();
                starts[2 * ++count] = bytes.append(at.valueArray(), at.valueOffset(), at.valueLength())
                        .length();
            }
            return count < ROWS;
        }
    }

    static RowSample take(Tree tree, long rows) {
        Taker taker = new Taker();
        taker.visitAbout(ROWS, tree, rows);
        return new RowSample(
                taker.bytes.toBytes(),
                Arrays.copyOf(taker.starts, 2 * taker.count + 1),
                (double) taker.visitedBytes / Math.max(1, taker.visited));
    }

    public int count() {
        return starts.length / 2;
    }

    double averageBytes() {
        return averageBytes;
    }

    /** Shows one row of the sample at a time. A column that the row does not hold reads as NULL. */
    public final class Reader implements Registers.Loader {
        private final RowLayout layout;
        private final Entry entry = new Entry();

        private Reader(RowLayout layout) {
            this.layout = layout;
        }

        public Reader at(int row) {
            entry.take(bytes, starts[2 * row], starts[2 * row + 1], starts[2 * row + 1], starts[2 * row + 2]);
            return this;
        }

        @Override
        public void load(int column, Value into) {
            if (!layout.read(entry, column, into)) {
                into.setNull();
            }
        }
    }

    public Reader reader(StoredTable table) {
        return new Reader(table.layout);
    }

    /** Chao's estimate: values that were seen once or twice say how many were not seen. */
    double distinctValues(StoredTable table, int column, double rows) {
        Reader reader = reader(table);
        KeyTable seen = new KeyTable();
        KeyWriter key = new KeyWriter();
        Value value = new Value();
        int[] counts = new int[count()];
        for (int row = 0; row < count(); row++) {
            reader.at(row).load(column, value);
            key.clear();
            key.add(value, Collation.BINARY, false);
            counts[seen.add(key)]++;
        }
        double once = 0;
        double twice = 0;
        for (int occurrences : counts) {
            once += occurrences == 1 ? 1 : 0;
            twice += occurrences == 2 ? 1 : 0;
        }
        return once == count() ? rows : Math.min(rows, seen.count() + once * (once - 1) / (2 * (twice + 1)));
    }
}
