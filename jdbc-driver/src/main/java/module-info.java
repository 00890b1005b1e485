import org.jspecify.annotations.NullMarked;

/** The JDBC driver. */
@NullMarked
module dev.gemel.jdbc {
    requires static org.jspecify;
    requires transitive java.sql;
    requires transitive dev.gemel.sql;
    requires dev.gemel.fulltext;

    exports dev.gemel.jdbc;
    exports dev.gemel.jdbc.transfer to
            dev.gemel.shell;

    provides java.sql.Driver with
            dev.gemel.jdbc.Driver;
}
