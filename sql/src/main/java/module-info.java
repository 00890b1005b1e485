import org.jspecify.annotations.NullMarked;

/** The SQL layer: parser, catalog, planner and operators. */
@NullMarked
module dev.gemel.sql {
    requires static org.jspecify;
    requires transitive dev.gemel.mergetree;
    requires static org.antlr.antlr4.runtime;

    exports dev.gemel.sql to
            dev.gemel.jdbc;
    exports dev.gemel.sql.catalog to
            dev.gemel.jdbc;
    exports dev.gemel.sql.command to
            dev.gemel.jdbc;
    exports dev.gemel.sql.lineage to
            dev.gemel.jdbc;
    exports dev.gemel.sql.session to
            dev.gemel.jdbc;
    exports dev.gemel.sql.syntax to
            dev.gemel.jdbc;
    exports dev.gemel.sql.user;
    exports dev.gemel.sql.value to
            dev.gemel.jdbc;
}
