package dev.gemel.sql.eval;

import dev.gemel.sql.value.Value;

/** A query's rows, computed as they are read. It can be opened again at any point. */
public interface RowSource {
    void open();

    boolean next();

    /** Evaluates a column. The register must not be changed, and is valid until the source moves. */
    Value column(int index);

    /** After {@link #open}, promises that at most so many rows will be read. */
    default void limit(long rows) {}

    /** Passes over that many rows, or all that are left, and returns how many it passed. */
    default long skip(long rows) {
        long passed = 0;
        while (passed < rows && next()) {
            passed++;
        }
        return passed;
    }
}
