package dev.gemel.sql.ddl;

import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.syntax.Name;

/** Hears of the names in a definition that mean a stored table or one of its columns. */
interface Mentions {
    Mentions IGNORED = new Mentions() {};

    default void table(Table table, Name name) {}

    /** The name need not be that of a column that exists, where it stands in a list of columns. */
    default void column(Table table, Name name) {}

    /** A name in double quotes that means no column, and so is a string. */
    default void string(Name name) {}
}
