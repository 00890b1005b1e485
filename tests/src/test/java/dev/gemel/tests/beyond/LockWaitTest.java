package dev.gemel.tests.beyond;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Statement;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One connection holds the write lock, and another waits for it. */
class LockWaitTest {
    private Sql holder;
    private Sql waiter;

    @BeforeEach
    void holdTheLock() throws SQLException {
        holder = new Sql("jdbc:gemel:mem:lock-wait");
        waiter = new Sql("jdbc:gemel:mem:lock-wait?busy_timeout=20000");
        holder.run("CREATE TABLE t(a)", "BEGIN", "INSERT INTO t VALUES (1)");
    }

    @AfterEach
    void close() throws SQLException {
        holder.close();
        waiter.close();
    }

    @Test
    void theQueryTimeoutEndsTheWaitAndLeavesTheTransactionOpen() throws SQLException {
        waiter.run("BEGIN");
        try (Statement statement = waiter.connection.createStatement()) {
            statement.setQueryTimeout(1);
            assertThrows(SQLTimeoutException.class, () -> statement.execute("INSERT INTO t VALUES (2)"));
        }
        holder.run("COMMIT");
        waiter.run("INSERT INTO t VALUES (2)", "ROLLBACK");
        assertEquals("1", waiter.text("SELECT a FROM t"));
    }

    @Test
    @SuppressWarnings("deprecation") // threadId is not in Java 17
    void theWaitHoldsNoMonitorAndCancelEndsIt() throws Exception {
        waiter.run("BEGIN CONCURRENT", "INSERT INTO t VALUES (2)");
        try (Statement statement = waiter.connection.createStatement()) {
            FutureTask<Boolean> commit = new FutureTask<>(() -> statement.execute("COMMIT"));
            Thread thread = new Thread(commit);
            thread.start();
            while (thread.getState() != Thread.State.TIMED_WAITING && !commit.isDone()) {
                Thread.sleep(5);
            }
            ThreadInfo waiting =
                    ManagementFactory.getThreadMXBean().getThreadInfo(new long[] {thread.getId()}, true, false)[0];
            statement.cancel();
            Throwable failure =
                    assertThrows(ExecutionException.class, commit::get).getCause();
            assertEquals("57014", assertInstanceOf(SQLException.class, failure).getSQLState());
            // A virtual thread that waits inside a monitor pins its carrier.
            assertEquals(0, waiting.getLockedMonitors().length);
        }
        assertThrows(SQLException.class, () -> waiter.run("COMMIT"));
    }

    @Test
    void withAutoCommitOffACommitThatFailedFailsAgainUntilTheProgramStartsOver() throws SQLException {
        waiter.run("PRAGMA busy_timeout = 1", "PRAGMA transaction_mode = concurrent");
        waiter.connection.setAutoCommit(false);
        waiter.run("INSERT INTO t VALUES (2)");
        assertThrows(SQLTransactionRollbackException.class, waiter.connection::commit);
        holder.run("COMMIT");
        assertThrows(SQLException.class, waiter.connection::commit);
        waiter.run("INSERT INTO t VALUES (3)");
        waiter.connection.commit();
        assertEquals("1,3", holder.text("SELECT a FROM t"));
    }

    @Test
    void aPoolsCheckTakesNeitherTheLockNorASnapshot() throws SQLException {
        waiter.run("PRAGMA busy_timeout = 1", "PRAGMA transaction_mode = immediate");
        waiter.connection.setAutoCommit(false);
        assertEquals("1", waiter.text("SELECT 1"));
        waiter.run("PRAGMA transaction_mode = deferred");
        waiter.connection.createStatement().executeQuery("SELECT 1");
        holder.run("COMMIT");
        assertEquals("1", waiter.text("SELECT count(*) FROM t"));
    }
}
