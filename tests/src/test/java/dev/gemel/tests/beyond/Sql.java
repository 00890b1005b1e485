package dev.gemel.tests.beyond;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** A JDBC connection that takes and gives text. */
public final class Sql implements AutoCloseable {
    public final Connection connection;

    public Sql(String url) throws SQLException {
        connection = DriverManager.getConnection(url);
    }

    public void run(String... statements) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    /** Each row as {@code a|b}. */
    public List<String> rows(String sql) throws SQLException {
        List<String> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            while (result.next()) {
                StringJoiner row = new StringJoiner("|");
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(result.getString(i));
                }
                rows.add(row.toString());
            }
        }
        return rows;
    }

    /** The rows joined by commas. */
    public String text(String sql) throws SQLException {
        return String.join(",", rows(sql));
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
