package dev.gemel.sql.value;

import java.util.Arrays;

/**
 * The current row of a source. Expressions read their columns here, and whoever supplies the row decodes a column only
 * when it is first read. So one expression works unchanged over a table, an index or a hash table.
 */
public final class Registers {
    /** Supplies the columns of the current row. */
    public interface Loader {
        void load(int column, Value into);

        /** If the column is a large text or blob that has not been read, sets just its type and length. */
        default boolean loadOutline(int column, Value into) {
            return false;
        }
    }

    private static final Loader NULLS = new Loader() {
        @Override
        public void load(int column, Value into) {
            into.setNull();
        }
    };

    private Value[] values;

    /** A column is loaded when its stamp equals {@link #row}. */
    private long[] stamps;

    private long row = 1;
    private Loader loader = NULLS;

    public Registers(int count) {
        values = Value.array(count);
        stamps = new long[count];
    }

    /** Makes sure that it has at least so many columns. */
    public Registers widen(int count) {
        int known = values.length;
        if (count > known) {
            values = Arrays.copyOf(values, Math.max(count, known + known / 2));
            stamps = Arrays.copyOf(stamps, values.length);
            for (int i = known; i < values.length; i++) {
                values[i] = new Value();
            }
        }
        return this;
    }

    public Value get(int column) {
        Value value = values[column];
        if (stamps[column] != row) {
            loader.load(column, value);
            stamps[column] = row;
        }
        return value;
    }

    /** Like {@link #get}, for a reader of only the type and length: it may return {@code scratch}, without the bytes. */
    public Value outline(int column, Value scratch) {
        return stamps[column] != row && loader.loadOutline(column, scratch) ? scratch : get(column);
    }

    /** Moves on to a row that {@code source} supplies. */
    @SuppressWarnings("ReferenceEquality") // spares the collector's barrier
    public void moveTo(Loader source) {
        row++;
        if (loader != source) {
            loader = source;
        }
    }

    /** Moves on to a row of NULLs. */
    public void moveToNulls() {
        moveTo(NULLS);
    }

    /** Returns a column of the current row for the caller to set. */
    public Value put(int column) {
        stamps[column] = row;
        return values[column];
    }
}
