package dev.gemel.tests.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A connection writes while one of its own results is open. */
class OpenResultTest {
    private static final String ROWS = "CREATE TABLE t(id INTEGER PRIMARY KEY, a, b); CREATE INDEX i ON t(a);"
            + " INSERT INTO t SELECT value, value, printf('%.200c', 'x') || value FROM generate_series(1, 300)";

    @ParameterizedTest
    @ValueSource(strings = {"btree", "blind"})
    void eachRowIsReadOnceAndKeepsItsValues(String mode) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:gemel::memory:?write_mode=" + mode);
                Statement read = connection.createStatement();
                Statement write = connection.createStatement()) {
            connection.setAutoCommit(false);
            write.execute(ROWS);
            try (ResultSet rows = read.executeQuery("SELECT id, b FROM t")) {
                for (int id = 1; id <= 300; id++) {
                    assertTrue(rows.next());
                    write.execute((id % 2 == 0 ? "DELETE FROM t" : "UPDATE t SET b = 'short'") + " WHERE id = " + id);
                    assertEquals(id + "x".repeat(200) + id, rows.getInt(1) + rows.getString(2));
                }
                assertFalse(rows.next());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"btree", "blind"})
    void aRowDeletedAfterItsIndexEntryWasReadIsNotDamage(String mode) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:gemel::memory:?write_mode=" + mode);
                Statement read = connection.createStatement();
                Statement write = connection.createStatement()) {
            write.execute(ROWS);
            try (ResultSet rows = read.executeQuery(
                    "SELECT iif(value = 3, b, 'unread') FROM t CROSS JOIN generate_series(1, 3) WHERE a = 1")) {
                assertTrue(rows.next());
                write.execute("DELETE FROM t WHERE id = 1");
                assertTrue(rows.next());
                assertTrue(rows.next());
                assertEquals(null, rows.getString(1));
            }
        }
    }
}
