package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Cuts the power before writes and syncs of a history in SQL. Tables, indexes and the schema must be those of a commit. */
class SqlPowerLossTest {
    private static final int TRANSACTIONS = 20;

    private int points;

    // The commits that a power loss may leave.
    private int durable;
    private int tried;

    @Test
    void everyCrashLeavesAWholeCommitAndNoEarlierThanTheLastDurableOne() throws SQLException {
        for (long seed = Scale.FIRST_SEED; seed < Scale.FIRST_SEED + Scale.of(2, 30); seed++) {
            run(seed, Scale.of(8, 1), true);
        }
        assertTrue(points > 100, points + " crash points");
    }

    @Test
    void aDiskThatIgnoresSyncsIsCaught() {
        assertThrows(AssertionError.class, () -> run(Scale.FIRST_SEED, 1, false));
    }

    /** @param odds one in this many of the calls is a crash point */
    private void run(long seed, int odds, boolean syncs) throws SQLException {
        SqlHistory history = new SqlHistory(seed, TRANSACTIONS);
        SimulatedDisk disk = new SimulatedDisk();
        Random random = new Random(~seed);
        // The engine would take a failure thrown from here for the disk's.
        List<AssertionError> violations = new ArrayList<>();
        durable = 0;
        tried = 0;
        disk.observe(call -> {
            if (call.isCrashPoint() && violations.isEmpty() && random.nextInt(odds) == 0) {
                points++;
                try {
                    history.verify(disk.afterPowerLoss(random), durable, tried);
                } catch (SQLException | RuntimeException | AssertionError e) {
                    violations.add(new AssertionError("seed " + seed + ", before " + call + ": " + e, e));
                }
            }
            return syncs;
        });
        try (Connection connection = SqlHistory.connect(disk)) {
            for (SqlHistory.Step step : history.steps) {
                boolean full = random.nextInt(3) > 0;
                SqlHistory.execute(connection, step.mode() + "; PRAGMA synchronous = " + (full ? "FULL" : "NORMAL"));
                tried = step.number();
                SqlHistory.execute(connection, "BEGIN;" + String.join(";", step.statements()) + "; COMMIT");
                durable = full ? tried : durable;
                SqlHistory.execute(connection, step.upkeep());
            }
        }
        if (!violations.isEmpty()) {
            throw violations.get(0);
        }
        assertEquals(List.of(), disk.leaks());
        history.verify(disk.afterPowerLoss(random), TRANSACTIONS, TRANSACTIONS);
    }
}
