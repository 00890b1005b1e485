package dev.gemel.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.sql.user.UserDefinitions;
import java.sql.BatchUpdateException;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What may run through which method, for how long, and what becomes of its open rows. */
class ExecutionTest extends InMemory {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "DELETE FROM t",
                "DROP TABLE t",
                "DELETE FROM t; INSERT INTO t VALUES (2)",
                "DELETE FROM t; CREATE TABLE u(a); INSERT INTO u VALUES (2)",
                "PRAGMA user_version = 3; DELETE FROM t"
            })
    void executeQueryRefusesBeforeItRunsAnything(String sql) throws SQLException {
        statement.execute("CREATE TABLE t(a); INSERT INTO t VALUES (1)");
        assertEquals(
                "02000",
                assertThrows(SQLException.class, () -> statement.executeQuery(sql))
                        .getSQLState());
        assertThrows(SQLException.class, connection.prepareStatement(sql)::executeQuery);
        assertEquals("1|0", query("SELECT * FROM t, pragma_user_version"));
    }

    @Test
    void executeQueryRunsATextThatHasAResultSomewhere() throws SQLException {
        assertEquals("1", query("CREATE TABLE t(a); INSERT INTO t VALUES (1) RETURNING a"));
        assertEquals(
                "0",
                render(connection
                        .prepareStatement("CREATE TABLE u(a); SELECT count(*) FROM u")
                        .executeQuery()));
    }

    @Test
    void threadsThatShareAConnectionTakeTurns() throws Exception {
        statement.execute("CREATE TABLE t(n); INSERT INTO t VALUES (0)");
        Callable<Void> task = () -> {
            PreparedStatement raise = connection.prepareStatement("UPDATE t SET n = n + 1");
            for (int i = 0; i < 2000; i++) {
                assertEquals(1, raise.executeUpdate());
            }
            return null;
        };
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try {
            for (Future<Void> done : threads.invokeAll(Collections.nCopies(4, task))) {
                done.get();
            }
        } finally {
            threads.shutdown();
        }
        assertEquals("8000", query("SELECT n FROM t"));
    }

    @Test
    void cancelStopsABatchOfQuickStatements() throws SQLException {
        statement.execute("CREATE TABLE t(a)");
        connection.unwrap(UserDefinitions.class).createFunction("cancel", 0, false, arguments -> {
            statement.cancel();
            return 1L;
        });
        statement.addBatch("INSERT INTO t VALUES (cancel())");
        statement.addBatch("INSERT INTO t VALUES (2)");
        assertEquals(
                "57014",
                assertThrows(BatchUpdateException.class, statement::executeBatch)
                        .getSQLState());
        assertEquals("0", render(statement.executeQuery("SELECT count(*) FROM t WHERE a = 2")));
    }

    @Test
    void anUpdateDropsAnyRows() throws SQLException {
        statement.execute("CREATE TABLE t(a)");
        PreparedStatement query = connection.prepareStatement("SELECT * FROM t");
        assertEquals(0, query.executeUpdate());
        query.addBatch();
        assertEquals(1, query.executeBatch().length);
        statement.addBatch("INSERT INTO t VALUES (1)");
        statement.addBatch("SELECT * FROM t");
        assertEquals(2, statement.executeBatch().length);
        assertEquals(0, connection.prepareStatement("PRAGMA journal_mode = wal").executeUpdate());
        assertEquals(1, connection.prepareStatement("DELETE FROM t RETURNING a").executeUpdate());
    }

    @Test
    void theTimeoutCountsTheEnginesTimeAndNotTheCallers() throws Exception {
        statement.setQueryTimeout(1);
        ResultSet rows = statement.executeQuery("SELECT value FROM generate_series(1, 9000000000000000000)");
        Thread.sleep(1100);
        for (int i = 0; i < 5000; i++) {
            assertTrue(rows.next());
        }
        assertThrows(SQLTimeoutException.class, () -> {
            while (rows.next()) {
                assertTrue(rows.getLong(1) > 0);
            }
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ALTER TABLE t ALTER COLUMN b SET DEFAULT 5",
                "ALTER TABLE t ALTER COLUMN b TYPE BLOB",
                "ALTER TABLE t DROP COLUMN b",
                "ALTER TABLE t DROP CONSTRAINT one",
                "ALTER TABLE t ADD COLUMN z DEFAULT 3",
                "ALTER TABLE t RENAME TO u",
                "DROP INDEX by_c",
                "REINDEX"
            })
    void anOpenResultOutlastsAChangeToItsTable(String change) throws SQLException {
        statement.execute("CREATE TABLE t(a, b, c, CONSTRAINT one UNIQUE (a)); CREATE INDEX by_c ON t(c);"
                + "INSERT INTO t SELECT value, 'b' || value, value FROM generate_series(1, 500)");
        ResultSet endless = row("SELECT value FROM generate_series(1, 9000000000000000000)");
        ResultSet[] results = {
            row("SELECT c, b FROM t"), row("SELECT c, b FROM t ORDER BY a"), row("SELECT c, b FROM t ORDER BY c")
        };
        statement.execute(change);
        for (ResultSet rows : results) {
            for (int i = 1; i <= 500; i++) {
                assertEquals(i + "b" + i, rows.getInt(1) + rows.getString(2));
                assertEquals(i < 500, rows.next());
            }
        }
        assertTrue(endless.next());
    }

    @Test
    void aResultWhoseTableIsDroppedSaysSo() throws SQLException {
        statement.execute("CREATE TABLE t AS SELECT value FROM generate_series(1, 50000)");
        ResultSet rows = row("SELECT * FROM t");
        statement.execute("DROP TABLE t");
        SQLException gone = assertThrows(SQLException.class, () -> {
            while (rows.next()) {
                assertFalse(rows.isClosed());
            }
        });
        assertEquals("42S02", gone.getSQLState());
    }
}
