import org.jspecify.annotations.NullMarked;

/** Full-text search: SQLite's FTS5, on blind writes. */
@NullMarked
module dev.gemel.fulltext {
    requires static org.jspecify;
    requires transitive dev.gemel.sql;

    exports dev.gemel.fulltext to
            dev.gemel.jdbc;

    provides dev.gemel.sql.table.VirtualModule with
            dev.gemel.fulltext.FullTextModule;
}
