package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.StorageException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Makes a call to the disk fail under a history in SQL, whose program is careless: it goes on writing, and commits twice.
 * It must get the error, keep no half of a transaction, and be able to finish.
 */
class SqlFaultTest {
    private static final int TRANSACTIONS = 8;

    enum Fault {
        GLITCH("58030"),
        /** All calls fail, those of the rollback too, until the program has the error. */
        OUTAGE("58030"),
        FULL_DISK("53100"),
        /** Also until the program has the error. */
        NO_MEMORY("54000"),
        NO_STACK("54000");

        final String state;

        Fault(String state) {
            this.state = state;
        }

        void raise() {
            switch (this) {
                case NO_MEMORY -> throw new OutOfMemoryError("injected");
                case NO_STACK -> throw new StackOverflowError("injected");
                default ->
                    throw new StorageException(
                            this == FULL_DISK ? StorageException.Kind.FULL : StorageException.Kind.IO, "injected");
            }
        }
    }

    private final Logger logger = Logger.getLogger("dev.gemel");

    @BeforeEach
    void silenceTheLog() {
        logger.setFilter(record -> false);
    }

    @AfterEach
    void freeTheLog() {
        logger.setFilter(null);
    }

    @ParameterizedTest
    @EnumSource
    void aFailureKeepsNoHalfOfATransaction(Fault fault) throws SQLException {
        int reported = 0;
        for (long seed = Scale.FIRST_SEED; seed < Scale.FIRST_SEED + Scale.of(1, 6); seed++) {
            SqlHistory history = new SqlHistory(seed, TRANSACTIONS);
            Run dry = new Run(history, fault, Integer.MAX_VALUE);
            dry.play();
            Random random = new Random(seed + fault.ordinal());
            for (int i = 0; i < dry.calls.size(); i++) {
                long alike = dry.calls.stream().filter(dry.calls.get(i)::equals).count();
                if (random.nextLong(alike) < Scale.of(fault == Fault.FULL_DISK ? 6 : 2, 60)) {
                    try {
                        reported += new Run(history, fault, i).play() ? 1 : 0;
                    } catch (SQLException | RuntimeException | AssertionError e) {
                        throw new AssertionError(
                                "seed " + seed + ", call " + i + ", " + dry.calls.get(i) + ": " + e, e);
                    }
                }
            }
        }
        assertTrue(reported > 3, "only " + reported + " faults reached the program");
    }

    private static final class Run implements Call.Observer {
        final List<Call> calls = new ArrayList<>();
        private final SimulatedDisk disk = new SimulatedDisk();
        private final SqlHistory history;
        private final Fault fault;
        private final int firstFailure;
        private final boolean usesBegin;
        private Connection connection;
        private boolean healed;
        private boolean syncFailed;
        private boolean reported;

        Run(SqlHistory history, Fault fault, int firstFailure) {
            this.history = history;
            this.fault = fault;
            this.firstFailure = firstFailure;
            this.usesBegin = firstFailure % 2 == 0;
        }

        @Override
        public boolean allow(Call call) {
            if (!healed && (fault != Fault.FULL_DISK || call.kind() == Call.Kind.WRITE)) {
                calls.add(call);
                if (calls.size() > firstFailure) {
                    syncFailed |= call.isSync();
                    healed = fault == Fault.GLITCH || fault == Fault.NO_STACK;
                    fault.raise();
                }
            }
            return true;
        }

        /** Returns whether the program saw the fault. */
        boolean play() throws SQLException {
            connection = SqlHistory.connect(disk);
            try {
                disk.observe(this);
                for (int done = 0; done < TRANSACTIONS; ) {
                    done = transact(history.steps.get(done));
                }
                healed = true;
            } finally {
                close();
            }
            assertEquals(List.of(), disk.leaks());
            history.verify(disk.afterPowerLoss(new Random(firstFailure)), TRANSACTIONS, TRANSACTIONS);
            return reported;
        }

        /** Returns the number of the last transaction that the database now has. */
        private int transact(SqlHistory.Step step) throws SQLException {
            int number = step.number();
            int executed = 0;
            try {
                SqlHistory.execute(connection, step.mode());
                begin();
                for (String sql : step.statements()) {
                    SqlHistory.execute(connection, sql);
                    executed++;
                }
            } catch (SQLException e) {
                heal(e);
                if (executed > 0 && succeeds(() -> SqlHistory.execute(connection, "INSERT INTO journal VALUES (0)"))) {
                    // Only the statement failed, so the transaction must still be whole.
                    assertEquals(List.of("" + number), SqlHistory.rows(connection, "SELECT max(number) FROM journal"));
                } else if (executed > 0) {
                    assertFalse(succeeds(this::commit), "the rest of a lost transaction was committed");
                }
                return recover(number - 1, number - 1);
            }
            try {
                commit();
            } catch (SQLException e) {
                heal(e);
                assertFalse(succeeds(this::commit), "a second commit returned normally");
                return recover(number - 1, number);
            }
            try {
                connection.setAutoCommit(true);
                if (!reported || !step.upkeep().contains("VERSION")) {
                    SqlHistory.execute(connection, step.upkeep());
                }
            } catch (SQLException e) {
                heal(e);
                return recover(number, number);
            }
            return number;
        }

        private void begin() throws SQLException {
            if (usesBegin) {
                SqlHistory.execute(connection, "BEGIN");
            } else {
                connection.setAutoCommit(false);
            }
        }

        private void commit() throws SQLException {
            if (usesBegin) {
                SqlHistory.execute(connection, "COMMIT");
            } else {
                connection.commit();
            }
        }

        private void heal(SQLException failure) throws SQLException {
            boolean halted = "58030".equals(failure.getSQLState())
                    && failure.getMessage().contains("open the database again");
            if (reported || calls.size() <= firstFailure || !(halted || fault.state.equals(failure.getSQLState()))) {
                throw failure;
            }
            healed = true;
            reported = true;
        }

        private int recover(int earliest, int latest) throws SQLException {
            succeeds(connection::rollback);
            connection.setAutoCommit(true);
            history.verify(disk.afterPowerLoss(new Random(firstFailure)), earliest, latest);
            int shown = history.verify(connection, earliest, latest);
            if (!succeeds(() -> SqlHistory.execute(connection, "PRAGMA user_version = " + shown))) {
                // After a failed sync, or an Error past a commit's point of no return, writes need the file reopened.
                assertTrue(syncFailed || fault.state.equals("54000"), "writes are still refused");
                close();
                connection = SqlHistory.connect(disk);
                return history.verify(connection, earliest, latest);
            }
            return shown;
        }

        private void close() {
            boolean closedCleanly = succeeds(connection::close);
            assertTrue(closedCleanly || calls.size() > firstFailure, "closing failed");
        }

        private interface Action {
            void run() throws SQLException;
        }

        private static boolean succeeds(Action action) {
            try {
                action.run();
                return true;
            } catch (SQLException e) {
                assertFalse("XX000".equals(e.getSQLState()), e::toString);
                return false;
            }
        }
    }
}
