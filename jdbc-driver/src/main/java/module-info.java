import org.jspecify.annotations.NullMarked;

/** The JDBC driver. */
@NullMarked
module dev.gemel.jdbc {
    requires static org.jspecify;
    requires transitive java.sql;
    requires dev.gemel.sql;
}
