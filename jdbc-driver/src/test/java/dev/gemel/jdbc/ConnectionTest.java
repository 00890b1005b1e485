package dev.gemel.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Savepoint;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class ConnectionTest extends InMemory {
    @TempDir
    Path directory;

    @Test
    void settingsComeFromTheUrlAndProperties() throws SQLException {
        Properties properties = new Properties();
        properties.put("busy_timeout", 7);
        properties.put("Foreign_Keys", "off");
        properties.put("pool.name", "ignored");
        try (Connection other = DriverManager.getConnection(
                "jdbc:gemel::memory:?FOREIGN_KEYS=On&user=x&product_name=Gemel", properties)) {
            assertEquals(
                    "7|1",
                    render(other.createStatement()
                            .executeQuery("SELECT * FROM pragma_busy_timeout, pragma_foreign_keys")));
            assertEquals("Gemel", other.getMetaData().getDatabaseProductName());
        }
        assertTrue(refusal("jdbc:gemel::memory:?nope=1").contains("synchronous, write_mode"));
        assertTrue(refusal("jdbc:gemel::memory:?write_mode=fast").contains("declared, btree, blind"));
        assertFalse(new Driver().acceptsURL("jdbc:sqlite:x"));
    }

    private static String refusal(String url) {
        return assertThrows(SQLException.class, () -> DriverManager.getConnection(url))
                .getMessage();
    }

    @Test
    void savepointsAndRollback() throws SQLException {
        statement.execute("CREATE TABLE t(a)");
        assertThrows(SQLException.class, connection::commit);
        connection.setAutoCommit(false);
        Savepoint first = connection.setSavepoint();
        statement.execute("INSERT INTO t VALUES (1)");
        Savepoint second = connection.setSavepoint("a \"name\"");
        statement.execute("INSERT INTO t VALUES (2)");
        connection.rollback(second);
        connection.releaseSavepoint(first);
        assertEquals("1", query("SELECT * FROM t"));
        connection.rollback();
        statement.execute("INSERT INTO t VALUES (3)");
        connection.setAutoCommit(true);
        assertEquals("3", query("SELECT * FROM t"));
    }

    @Test
    void readOnlySwitchesOnAnOpenConnection() throws SQLException {
        connection.setReadOnly(true);
        assertEquals(
                8,
                assertThrows(SQLException.class, () -> statement.execute("CREATE TABLE t(a)"))
                        .getErrorCode());
        connection.setReadOnly(false);
        assertEquals(0, statement.executeUpdate("CREATE TABLE t(a)"));
    }

    @Test
    void anIdleConnectionHoldsNoLockAndAStaleOneIsRolledBack() throws SQLException {
        GemelDataSource source = new GemelDataSource("jdbc:gemel:" + directory.resolve("db") + "?busy_timeout=10");
        try (Connection a = source.getConnection();
                Connection b = source.getConnection()) {
            a.setAutoCommit(false);
            a.createStatement().execute("CREATE TABLE t(a)");
            assertThrows(
                    SQLTransactionRollbackException.class,
                    () -> b.createStatement().execute("CREATE TABLE u(a)"));
            a.commit();
            b.createStatement().execute("INSERT INTO t VALUES (1)");
            assertEquals("1", render(a.createStatement().executeQuery("SELECT * FROM t")));
            b.createStatement().execute("INSERT INTO t VALUES (2)");
            SQLException stale = assertThrows(
                    SQLTransactionRollbackException.class,
                    () -> a.createStatement().execute("DELETE FROM t"));
            assertEquals("40001", stale.getSQLState());
            assertEquals(2, a.createStatement().executeUpdate("DELETE FROM t"));
        }
    }

    @Test
    void aNamedMemoryDatabaseIsShared() throws SQLException {
        try (Connection a = DriverManager.getConnection("jdbc:gemel:mem:shared");
                Connection b = DriverManager.getConnection("jdbc:gemel:mem:shared")) {
            a.createStatement().execute("CREATE TABLE t AS SELECT 5");
            assertEquals("5", render(b.createStatement().executeQuery("SELECT * FROM t")));
        }
    }
}
