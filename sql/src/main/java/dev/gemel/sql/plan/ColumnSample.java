package dev.gemel.sql.plan;

import dev.gemel.mergetree.Cursor;
import dev.gemel.pager.io.Bytes;
import dev.gemel.sql.spill.KeyTable;
import dev.gemel.sql.storage.Entry;
import dev.gemel.sql.storage.RowLayout;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.Value;
import java.util.Arrays;

/** Guesses how many different values a column has, from short runs of rows that are spread over its table's keys. */
final class ColumnSample {
    private static final int PLACES = 16;
    private static final int ROWS_PER_PLACE = 16;
    private static final int MAX_ROW_BYTES = 1 << 16;

    private ColumnSample() {}

    /** At least 1. It errs low: a column of unique values gets the size of the sample. */
    static int distinctValues(Cursor cursor, RowLayout layout, int column) {
        byte[] first = cursor.first() ? cursor.key() : null;
        if (first == null || !cursor.last()) {
            return 1;
        }
        byte[] last = cursor.key();
        KeyTable seen = new KeyTable();
        Entry entry = new Entry();
        Value value = new Value();
        KeyWriter key = new KeyWriter();
        for (int place = 0; place < PLACES; place++) {
            byte[] start = between(first, last, layout.key().term(0).descending(), place);
            boolean more = cursor.seekCeiling(start, 0, start.length);
            for (int i = 0;
                    more && i < ROWS_PER_PLACE && cursor.valueLength() <= MAX_ROW_BYTES;
                    i++, more = cursor.next()) {
                entry.take(cursor, true, false);
                key.clear();
                key.add(layout.read(entry, column, value) ? value : value.setNull(), Collation.BINARY, false);
                seen.add(key);
            }
        }
        cursor.reset();
        return Math.max(1, seen.count());
    }

    /** Integers are spread by their values, since their keys differ in length, and other keys by their bytes. */
    private static byte[] between(byte[] first, byte[] last, boolean descending, int place) {
        Value low = leadingTerm(first, descending);
        Value high = leadingTerm(last, descending);
        if (low.type() == Value.INTEGER && high.type() == Value.INTEGER) {
            KeyWriter key = new KeyWriter();
            key.add(
                    low.setLong(low.integer() + (high.integer() / PLACES - low.integer() / PLACES) * place),
                    Collation.BINARY,
                    descending);
            return key.toBytes();
        }
        int shared = Math.max(0, Arrays.mismatch(first, last));
        byte[] key = Arrays.copyOf(first, shared + Integer.BYTES);
        long from = Integer.toUnsignedLong(Bytes.getInt(key, shared));
        long to = Integer.toUnsignedLong(Bytes.getInt(Arrays.copyOf(last, key.length), shared));
        Bytes.putInt(key, shared, (int) (from + (to - from) / PLACES * place));
        return key;
    }

    private static Value leadingTerm(byte[] key, boolean descending) {
        KeyReader reader = new KeyReader();
        reader.reset(key, 0, key.length);
        return reader.read(new Value(), descending);
    }
}
