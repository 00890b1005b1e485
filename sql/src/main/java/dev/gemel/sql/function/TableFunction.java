package dev.gemel.sql.function;

import dev.gemel.sql.value.Value;
import java.util.List;

/** A function that yields rows, such as {@code json_each}. */
public interface TableFunction {
    /** The visible columns. */
    List<String> columns();

    /** The hidden columns, numbered after the visible ones, which arguments fill from the left. */
    List<String> parameters();

    /** Whether its rows depend on its arguments alone, so that any thread may make them. */
    default boolean isPure() {
        return false;
    }

    /** A cursor for one place in a statement. */
    Cursor newCursor();

    /** Walks the rows of one call after another. */
    interface Cursor {
        /** Starts over, before the first row. There may be fewer arguments than parameters; they are copied. */
        void open(Value[] args);

        boolean next();

        /** A visible or hidden column of the current row, in a register that is valid until the cursor moves. */
        Value column(int index);

        long rowid();
    }
}
