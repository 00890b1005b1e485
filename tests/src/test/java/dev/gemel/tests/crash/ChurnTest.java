package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * At default sizes, a blind table that is no larger than a few in-memory trees stays within twice its data. The background
 * is off and checkpoints do its work, so that nothing depends on timing.
 */
class ChurnTest {
    private static final int ROWS = Scale.of(16_000, 50_000);
    private static final int ROUNDS = Scale.of(24, 200);
    private static final int ROW_BYTES = 500;

    enum Pattern {
        /** The oldest rows are deleted. */
        QUEUE,
        /** Likewise, with falling keys. */
        FALLING_QUEUE,
        REPLACE,
        /** A few large rows come and go among many small ones that stay. */
        LARGE_ROWS
    }

    @TempDir
    Path folder;

    private final Random random = new Random(Scale.FIRST_SEED);

    @ParameterizedTest
    @EnumSource
    void theFileStaysWithinTwiceItsData(Pattern pattern) throws SQLException {
        Path file = folder.resolve("churn.db");
        Path copy = folder.resolve("copy.db");
        long peakBytes = 0;
        try (Connection connection =
                        DriverManager.getConnection("jdbc:gemel:" + file + "?synchronous=OFF&background=off");
                Statement statement = connection.createStatement()) {
            statement.execute(
                    "CREATE TABLE t(id INTEGER PRIMARY KEY, v) WITH (write_mode = blind, compression = none)");
            int sign = pattern == Pattern.FALLING_QUEUE ? -1 : 1;
            insert(connection, ROWS, pattern == Pattern.LARGE_ROWS ? 100 : ROW_BYTES, sign + " * i");
            for (int round = 0; round < ROUNDS; round++) {
                change(connection, statement, pattern, round);
                if (round % 8 == 7) {
                    statement.execute("PRAGMA wal_checkpoint");
                }
                peakBytes = Math.max(peakBytes, file.toFile().length());
            }
            assertEquals(
                    String.valueOf(ROWS + (pattern == Pattern.LARGE_ROWS ? 30 : 0)),
                    value(statement, "SELECT count(*) FROM t"));
            assertEquals("ok", value(statement, "PRAGMA integrity_check"));
            statement.execute("VACUUM INTO '" + copy + "'");
        }
        double ratio = (double) Math.max(peakBytes, file.toFile().length())
                / copy.toFile().length();
        assertTrue(ratio <= 1.8, "seed " + Scale.FIRST_SEED + ": the file reached " + ratio + " times its data");
    }

    private void change(Connection connection, Statement statement, Pattern pattern, int round) throws SQLException {
        int count = ROWS / 10;
        int first = round * count;
        switch (pattern) {
            case QUEUE -> {
                insert(connection, count, ROW_BYTES, "i + " + (ROWS + first));
                statement.execute("DELETE FROM t WHERE id < " + (first + count));
            }
            case FALLING_QUEUE -> {
                insert(connection, count, ROW_BYTES, "-i - " + (ROWS + first));
                statement.execute("DELETE FROM t WHERE id > " + -(first + count));
            }
            case REPLACE -> insert(connection, count, ROW_BYTES, "(i * 7919 + " + random.nextInt(ROWS) + ") % " + ROWS);
            case LARGE_ROWS -> {
                insert(connection, 3, 200_000, "i + " + (ROWS + 3 * round));
                statement.execute("DELETE FROM t WHERE id >= " + ROWS + " AND id < " + (ROWS + 3 * round - 27));
            }
        }
    }

    /** {@code id} is an expression in i, which counts from 0. */
    private static void insert(Connection connection, int count, int bytes, String id) throws SQLException {
        try (PreparedStatement insert =
                connection.prepareStatement("WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1"
                        + " FROM n WHERE i + 1 < ?) REPLACE INTO t SELECT " + id + ", zeroblob(?) FROM n")) {
            insert.setInt(1, count);
            insert.setInt(2, bytes);
            insert.execute();
        }
    }

    private static String value(Statement statement, String sql) throws SQLException {
        try (ResultSet row = statement.executeQuery(sql)) {
            assertTrue(row.next());
            return row.getString(1);
        }
    }
}
