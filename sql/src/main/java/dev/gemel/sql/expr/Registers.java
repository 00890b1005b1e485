package dev.gemel.sql.expr;

import dev.gemel.sql.value.Value;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The current row of a table, subquery or set of aggregates. Expressions read their columns here, and whoever supplies
 * the row decodes a column only when it is first read. So one expression works unchanged over a table, an index, a
 * hash table or a saved group.
 */
public class Registers {
    /** Supplies the columns of the current row. */
    public interface Loader {
        void load(int column, Value into);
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
    private @Nullable Registers spare;

    public Registers(int count) {
        values = Value.array(count);
        stamps = new long[count];
    }

    /** Adds a column, and returns its number. */
    public final int addColumn() {
        values = Arrays.copyOf(values, values.length + 1);
        stamps = Arrays.copyOf(stamps, values.length);
        values[values.length - 1] = new Value();
        return values.length - 1;
    }

    public final Value get(int column) {
        Value value = values[column];
        if (stamps[column] != row) {
            loader.load(column, value);
            stamps[column] = row;
        }
        return value;
    }

    /** Moves on to a row that {@code source} supplies. */
    @SuppressWarnings("ReferenceEquality")
    public final void moveTo(Loader source) {
        row++;
        if (loader != source) {
            loader = source;
        }
    }

    /** Moves on to a row of NULLs. */
    public final void moveToNulls() {
        moveTo(NULLS);
    }

    /** Changes places with a second set of registers, so that the current row can be put aside and taken up again. */
    public final void swap() {
        Registers other = spare != null ? spare : new Registers(values.length);
        spare = other;
        Value[] ownValues = values;
        long[] ownStamps = stamps;
        long ownRow = row;
        Loader ownLoader = loader;
        values = other.values;
        stamps = other.stamps;
        row = other.row;
        loader = other.loader;
        other.values = ownValues;
        other.stamps = ownStamps;
        other.row = ownRow;
        other.loader = ownLoader;
    }

    /** Returns a column of the current row for the caller to set. */
    public final Value put(int column) {
        stamps[column] = row;
        return values[column];
    }
}
