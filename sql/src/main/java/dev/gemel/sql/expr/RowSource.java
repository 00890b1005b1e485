package dev.gemel.sql.expr;

import dev.gemel.sql.value.Value;

/** Rows that are computed as they are read. It can be opened again at any point; {@link Run#reset} releases it. */
public interface RowSource {
    void open();

    boolean next();

    /** The register is valid until the source moves, and must not be changed. */
    Value column(int index);

    /** After {@link #open}, promises that at most so many rows will be read. */
    default void limit(long rows) {}

    void explain(Explanation out, int parent);
}
