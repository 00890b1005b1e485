package dev.gemel.sql.table;

import dev.gemel.sql.value.Value;

/** Computes what a stored row does not hold: a virtual column, or the default of one that was added later. */
public interface Definitions {
    /** It may read other columns of the current row. */
    Value valueOf(int column);
}
