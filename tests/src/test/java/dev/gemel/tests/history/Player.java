package dev.gemel.tests.history;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One database that plays a {@link History}, and puts each answer in a form that every engine shares. */
class Player implements AutoCloseable {
    static final String REFUSED = "refused";

    private static final Pattern VIOLATION =
            Pattern.compile("(UNIQUE|NOT NULL|CHECK|FOREIGN KEY) constraint failed(: [^)]*|(?=\\)|$))|unlucky");
    private static final int SQLITE_CONSTRAINT = 19;

    private final String url;
    private final Properties properties;
    private Connection connection;

    Player(String url, Properties properties) throws SQLException {
        this.url = url;
        this.properties = properties;
        this.connection = DriverManager.getConnection(url, properties);
    }

    /** The rows, the update count of a write, or {@link #REFUSED} and SQLite's reason. Any other error is thrown. */
    String play(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            if (statement.execute(sql)) {
                return render(statement.getResultSet());
            }
            return isWrite(sql) ? statement.getUpdateCount() + " changed" : "done";
        } catch (SQLException e) {
            if (e.getErrorCode() != SQLITE_CONSTRAINT
                    && !String.valueOf(e.getSQLState()).startsWith("23")) {
                throw new SQLException(url + " failed on " + sql, e.getSQLState(), e.getErrorCode(), e);
            }
            Matcher reason = VIOLATION.matcher(e.getMessage());
            return reason.find() ? REFUSED + ": " + reason.group() : REFUSED;
        }
    }

    final void reopen() throws SQLException {
        connection.close();
        connection = DriverManager.getConnection(url, properties);
    }

    static boolean isWrite(String sql) {
        return sql.startsWith("INSERT")
                || sql.startsWith("REPLACE")
                || sql.startsWith("UPDATE")
                || sql.startsWith("DELETE");
    }

    private static String render(ResultSet rows) throws SQLException {
        StringJoiner all = new StringJoiner("\n");
        while (rows.next()) {
            StringJoiner row = new StringJoiner("|");
            for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
                row.add(rows.getString(i));
            }
            all.add(row.toString());
        }
        return all.toString();
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }

    @Override
    public String toString() {
        return url;
    }
}
