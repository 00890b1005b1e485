package dev.gemel.sql.bind;

import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.function.registry.Functions;
import org.jspecify.annotations.Nullable;

/** The names that a connection has beside those of its catalog. */
public interface Namespace {
    Functions functions();

    /** A table of the connection's own, such as {@code gemel_trees} or {@code pragma_table_info}, or null. */
    @Nullable
    TableFunction systemTable(String name);
}
