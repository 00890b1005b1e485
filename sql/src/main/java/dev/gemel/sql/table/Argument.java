package dev.gemel.sql.table;

import dev.gemel.sql.value.Value;

/** The values of a constraint in one execution. Only that of IN has rows to go through. */
public interface Argument {
    default void open() {}

    default boolean next() {
        return false;
    }

    Value value(int part);
}
