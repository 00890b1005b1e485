package dev.gemel.jdbc;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.StringJoiner;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a connection to a new database. */
abstract class InMemory {
    Connection connection;
    Statement statement;

    @BeforeEach
    void connect() throws SQLException {
        connection = DriverManager.getConnection("jdbc:gemel::memory:");
        statement = connection.createStatement();
    }

    @AfterEach
    void disconnect() throws SQLException {
        connection.close();
    }

    /** The rows as {@code a|b;c|d}: all columns, or those named. */
    static String render(ResultSet rows, String... labels) throws SQLException {
        StringJoiner all = new StringJoiner(";");
        while (rows.next()) {
            StringJoiner row = new StringJoiner("|");
            for (String label : labels) {
                row.add(rows.getString(label));
            }
            for (int i = 1; labels.length == 0 && i <= rows.getMetaData().getColumnCount(); i++) {
                row.add(rows.getString(i));
            }
            all.add(row.toString());
        }
        rows.close();
        return all.toString();
    }

    String query(String sql) throws SQLException {
        return render(connection.createStatement().executeQuery(sql));
    }

    /** Runs a query with parameters, and moves to its first row. */
    ResultSet row(String sql, Object... parameters) throws SQLException {
        PreparedStatement query = connection.prepareStatement(sql);
        for (int i = 0; i < parameters.length; i++) {
            query.setObject(i + 1, parameters[i]);
        }
        ResultSet rows = query.executeQuery();
        assertTrue(rows.next());
        return rows;
    }
}
