package dev.gemel.tests.beyond;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Default transactions that read first: when they fail, and when they take turns. */
class ReadThenWriteTest {
    private static final String READ = "SELECT n FROM t WHERE id = ?";

    private String url;
    private Sql first;
    private Sql second;

    @BeforeEach
    void open(@TempDir Path directory) throws SQLException {
        url = "jdbc:gemel:" + directory.resolve("db") + "?synchronous=off";
        first = new Sql(url);
        second = new Sql(url);
        first.run(
                "CREATE TABLE t(id INTEGER PRIMARY KEY, mail TEXT UNIQUE, team, n)",
                "CREATE INDEX by_team ON t(team)",
                "INSERT INTO t SELECT value, 'm' || value, value / 10, 0 FROM generate_series(1, 50000)",
                "CREATE TABLE other(x)");
    }

    @AfterEach
    void close() throws SQLException {
        first.close();
        second.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            SELECT n FROM t WHERE id = 5 | UPDATE t SET n = 1 WHERE id = 6 | UPDATE t SET n = 1 WHERE id = 5
            SELECT n FROM t WHERE id = 0 | INSERT INTO t(id) VALUES (-1) | INSERT INTO t(id) VALUES (0)
            SELECT n FROM t WHERE mail = 'm7' | DELETE FROM t WHERE mail = 'm70' | UPDATE t SET mail = 'x' WHERE id = 7
            SELECT sum(n) FROM t WHERE team = 3 | UPDATE t SET n = 1 WHERE id = 40 | INSERT INTO t(team, n) VALUES (3, 1)
            SELECT id FROM t ORDER BY id DESC LIMIT 2 | DELETE FROM t WHERE id = 49998 | INSERT INTO t(n) VALUES (1)
            SELECT id FROM t LIMIT 1 OFFSET 999 | DELETE FROM t WHERE id = 2000 | DELETE FROM t WHERE id = 500
            SELECT count(*) FROM t | UPDATE t SET n = 1 WHERE id = 9 | DELETE FROM t WHERE id = 25000
            SELECT sum(n) FROM t | INSERT INTO other VALUES (1) | UPDATE t SET n = 1 WHERE id = 49000
            SELECT count(*) FROM other | UPDATE t SET n = 1 | CREATE INDEX by_x ON other(x)
            PRAGMA user_version | INSERT INTO other VALUES (1) | PRAGMA user_version = 4
            """)
    void onlyAChangeToWhatWasReadFailsIt(String read, String harmless, String harmful) throws SQLException {
        for (String mode : List.of("btree", "blind")) {
            second.run("PRAGMA write_mode = " + mode);
            first.run("BEGIN");
            first.text(read);
            second.run(mode.equals("blind") ? "UPDATE t SET n = n WHERE id % 1000 = 5" : harmless);
            first.run("UPDATE t SET n = n + 1 WHERE id = 30000", "COMMIT");
        }
        first.run("BEGIN");
        first.text(read);
        second.run(harmful);
        assertConflict(() -> first.run("UPDATE t SET n = n + 1 WHERE id = 30000"));
    }

    private static void assertConflict(Executable write) {
        assertEquals(
                "40001",
                assertThrows(SQLTransactionRollbackException.class, write).getSQLState());
    }

    @Test
    void theWriteSeesWhatWasCommittedMeanwhile() throws SQLException {
        first.run("BEGIN", "SELECT n FROM t WHERE id = 1");
        second.run("UPDATE t SET n = 10 WHERE id = 2");
        first.run("UPDATE t SET n = n + 1 WHERE id = 2", "COMMIT");
        assertEquals("11", second.text("SELECT n FROM t WHERE id = 2"));
    }

    @Test
    void rowsOfAResultThatOutlivedItsTransactionAreNotTrusted() throws SQLException {
        first.connection.setAutoCommit(false);
        try (Statement statement = first.connection.createStatement();
                ResultSet sorted = statement.executeQuery("SELECT n FROM t WHERE id < 9 ORDER BY -id")) {
            assertTrue(sorted.next());
            first.run("INSERT INTO other VALUES (1)");
            first.connection.commit();
            second.run("UPDATE t SET n = 5 WHERE id = 7");
            assertTrue(sorted.next());
            assertEquals(0, sorted.getInt(1));
            assertConflict(() -> first.run("UPDATE t SET n = 1 WHERE id = 7"));
        }
    }

    @Test
    void threadsWithRowsOfTheirOwnNeverFail() throws Exception {
        assertEquals(0, incrementInThreads(300, true));
        assertEquals("1200", first.text("SELECT sum(n) FROM t"));
    }

    /** Without turns, three in four would fail. */
    @Test
    void threadsOnOneRowTakeTurns() throws Exception {
        int failed = incrementInThreads(300, false);
        assertTrue(failed < 300, failed + " of 1200 failed");
        assertEquals(Integer.toString(1200 - failed), first.text("SELECT sum(n) FROM t"));
    }

    private int incrementInThreads(int count, boolean ownRows) throws Exception {
        List<FutureTask<Integer>> threads = new ArrayList<>();
        for (int thread = 1; thread <= 4; thread++) {
            int id = ownRows ? thread : 1;
            threads.add(new FutureTask<>(() -> increment(id, count)));
            new Thread(threads.get(thread - 1)).start();
        }
        int failed = 0;
        for (FutureTask<Integer> thread : threads) {
            failed += thread.get();
        }
        return failed;
    }

    private int increment(int id, int count) throws SQLException {
        int failed = 0;
        try (Sql sql = new Sql(url)) {
            sql.connection.setAutoCommit(false);
            for (int i = 0; i < count; i++) {
                try {
                    int n = read(sql, id);
                    LockSupport.parkNanos(50_000);
                    sql.run("UPDATE t SET n = " + (n + 1) + " WHERE id = " + id);
                    sql.connection.commit();
                } catch (SQLTransactionRollbackException conflict) {
                    sql.connection.rollback();
                    failed++;
                }
            }
        }
        return failed;
    }

    private static int read(Sql sql, int id) throws SQLException {
        try (PreparedStatement statement = sql.connection.prepareStatement(READ)) {
            statement.setInt(1, id);
            try (ResultSet row = statement.executeQuery()) {
                assertTrue(row.next());
                return row.getInt(1);
            }
        }
    }

    /** All is on one thread, so a wait that did not end by itself would never end. */
    @Test
    @Timeout(60)
    void aSyncedCommitDoesNotWaitForTheNextWriterToFinish() throws Exception {
        first.run("PRAGMA synchronous = full", "INSERT INTO other VALUES (1)", "BEGIN", "INSERT INTO other VALUES (2)");
        FutureTask<Void> next = new FutureTask<>(() -> {
            second.run("BEGIN IMMEDIATE");
            return null;
        });
        Thread waiter = new Thread(next);
        waiter.start();
        while (waiter.getState() != Thread.State.TIMED_WAITING) {
            Thread.onSpinWait();
        }
        first.run("COMMIT");
        next.get();
        assertEquals("3", second.text("SELECT sum(x) FROM other"));
    }

    @Test
    void aTurnHoldsUpNeitherWritersNorReaders() throws SQLException {
        first.run("BEGIN");
        read(first, 1);
        second.run("UPDATE t SET n = 1 WHERE id = 1");
        assertConflict(() -> first.run("UPDATE t SET n = 2 WHERE id = 1"));
        first.run("ROLLBACK", "BEGIN");
        assertEquals(1, read(first, 1));

        second.run("PRAGMA busy_timeout = 0", "BEGIN", "UPDATE t SET n = 3 WHERE id = 2");
        first.run("COMMIT", "BEGIN");
        assertEquals(0, read(first, 2));
        second.run("COMMIT");
        first.run("COMMIT");
    }
}
