package dev.gemel.sql.runtime;

import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.write.WriteContext;
import org.jspecify.annotations.Nullable;

/** What a running statement can ask of the layer that compiles statements. */
public interface Engine {
    /** The schema in the open transaction. */
    Catalog catalog();

    /** The session as a statement sees it that is compiled for this catalog. */
    WriteContext context();

    /** Compiles a SELECT, INSERT, UPDATE or DELETE. The catalog may be one made for the purpose. */
    Program compile(Catalog catalog, Statement statement, Value[] parameters);

    /** A table-valued function or system table that is not stored; null if there is none of this name. */
    @Nullable
    TableFunction tableFunction(String name);
}
