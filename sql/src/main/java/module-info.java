import org.jspecify.annotations.NullMarked;

/** The SQL layer: parser, catalog, planner and operators. */
@NullMarked
module dev.gemel.sql {
    requires static org.jspecify;
    requires transitive dev.gemel.mergetree;
    requires static org.antlr.antlr4.runtime;

    exports dev.gemel.sql to
            dev.gemel.fulltext,
            dev.gemel.jdbc;
    exports dev.gemel.sql.catalog to
            dev.gemel.fulltext,
            dev.gemel.jdbc;
    exports dev.gemel.sql.command to
            dev.gemel.jdbc;
    exports dev.gemel.sql.function.registry to
            dev.gemel.fulltext;
    exports dev.gemel.sql.lineage to
            dev.gemel.jdbc;
    exports dev.gemel.sql.parse to
            dev.gemel.jdbc;
    exports dev.gemel.sql.session to
            dev.gemel.jdbc;
    exports dev.gemel.sql.spill to
            dev.gemel.fulltext;
    exports dev.gemel.sql.syntax to
            dev.gemel.fulltext,
            dev.gemel.jdbc;
    exports dev.gemel.sql.table to
            dev.gemel.fulltext,
            dev.gemel.jdbc;
    exports dev.gemel.sql.user;
    exports dev.gemel.sql.value to
            dev.gemel.fulltext,
            dev.gemel.jdbc;

    uses dev.gemel.sql.table.VirtualModule;
}
