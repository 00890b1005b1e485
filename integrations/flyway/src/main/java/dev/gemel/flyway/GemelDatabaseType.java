package dev.gemel.flyway;

import java.sql.Connection;
import java.sql.SQLException;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.internal.database.sqlite.SQLiteDatabaseType;

/** Gives Gemel's URLs and connections to Flyway's SQLite support, whatever {@code product_name} says. */
public final class GemelDatabaseType extends SQLiteDatabaseType {
    private static final String PREFIX = "jdbc:gemel:";

    @Override
    public boolean handlesJDBCUrl(String url) {
        return url.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
    }

    @Override
    public String getDriverClass(String url, ClassLoader loader) {
        return "dev.gemel.jdbc.Driver";
    }

    @Override
    public boolean handlesDatabaseProductNameAndVersion(String product, String version, Connection connection) {
        try {
            return "Gemel JDBC".equals(connection.getMetaData().getDriverName());
        } catch (SQLException e) {
            throw new FlywayException("cannot read the name of the JDBC driver", e);
        }
    }
}
