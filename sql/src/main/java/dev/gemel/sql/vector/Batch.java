package dev.gemel.sql.vector;

import dev.gemel.mergetree.scan.EntryBatch;
import dev.gemel.sql.value.Vector;
import java.util.HashMap;
import java.util.Map;

/**
 * Some rows of one or more sources, of which a selection is still wanted. A column is decoded when it is first read, and
 * only for the rows that are selected then.
 */
public abstract class Batch {
    public static final int CAPACITY = EntryBatch.CAPACITY;

    private static final int[] ALL = new int[CAPACITY];

    static {
        for (int row = 0; row < CAPACITY; row++) {
            ALL[row] = row;
        }
    }

    /** The selected rows, in ascending order. The array belongs to whoever selected them. */
    public int[] rows = ALL;

    public int count;

    /** Changes whenever what has been decoded no longer holds. */
    private long serial;

    private final int[] single = new int[1];
    private final Map<Long, Column> columns = new HashMap<>();

    /** A column of one of its sources. */
    protected abstract class Column extends VectorExpr {
        private long decodedAt = -1;

        /** Sets {@link #result} for the selected rows. */
        protected abstract void decode();

        @Override
        public final Vector eval(int[] some, int someCount) {
            if (decodedAt != serial) {
                decode();
                decodedAt = serial;
            }
            return result;
        }
    }

    /** Whether it has the rows of this source. */
    public abstract boolean has(int source);

    /** Whether the source's values are as a table stores them, with their columns' affinities applied. */
    boolean isStored(int source) {
        return false;
    }

    protected abstract Column newColumn(int source, int index);

    /** Forgets whatever a subclass knows of the selected rows. */
    protected abstract void forget();

    final VectorExpr column(int source, int index) {
        long key = (long) source << 32 | index;
        Column column = columns.get(key);
        if (column == null) {
            column = newColumn(source, index);
            columns.put(key, column);
        }
        return column;
    }

    /** Selects all of that many new rows. */
    protected final void selectAll(int size) {
        restart(ALL, size);
    }

    /** Selects one row, which need not be among those selected now. */
    final void selectOnly(int row) {
        single[0] = row;
        restart(single, 1);
    }

    private void restart(int[] selection, int size) {
        rows = selection;
        count = size;
        serial++;
        forget();
    }

    /** Keeps some of the selected rows. */
    public final void narrow(int[] selection, int size) {
        rows = selection;
        count = size;
    }
}
