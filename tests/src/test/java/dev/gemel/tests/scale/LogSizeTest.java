package dev.gemel.tests.scale;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The log stays small although no moment is free of readers. */
class LogSizeTest {
    private static final int ROWS = 2000;
    private static final int ROWS_PER_COMMIT = 250;
    private static final int COMMITS_PER_SNAPSHOT = 10;

    @Test
    void readersThatTakeTurnsDoNotStopTheLogFromWrapping(@TempDir Path folder) throws SQLException, IOException {
        String url = "jdbc:gemel:" + folder.resolve("db");
        try (Connection writer = DriverManager.getConnection(url);
                Connection one = DriverManager.getConnection(url);
                Connection other = DriverManager.getConnection(url);
                Statement write = writer.createStatement()) {
            // Each row fills a page, so a commit writes about 1 MB.
            write.execute("CREATE TABLE t(id INTEGER PRIMARY KEY, n, filler)");
            write.execute(
                    "INSERT INTO t SELECT value, 0, randomblob(3000) FROM generate_series(0, " + (ROWS - 1) + ")");
            Connection[] readers = {one, other};
            long[] seen = new long[2];
            one.setAutoCommit(false);
            other.setAutoCommit(false);
            long largest = 0;
            for (int commit = 0; loggedBytes(write) < 600L << 20; commit++) {
                if (commit % COMMITS_PER_SNAPSHOT == 0) {
                    int turn = commit / COMMITS_PER_SNAPSHOT % 2;
                    seen[turn] = total(readers[turn]);
                    assertEquals((long) commit * ROWS_PER_COMMIT, seen[turn]);
                    assertEquals(seen[1 - turn], total(readers[1 - turn]));
                    readers[1 - turn].commit();
                }
                int first = commit * ROWS_PER_COMMIT % ROWS;
                write.execute("UPDATE t SET n = n + 1 WHERE id >= " + first + " AND id < " + (first + ROWS_PER_COMMIT));
                largest = Math.max(largest, Files.size(folder.resolve("db-wal")));
            }
            System.out.println("The log reached " + largest / 1_000_000 + " MB");
            assertTrue(largest < 200_000_000, "the log reached " + largest + " bytes");
        }
    }

    /** Asked, not reckoned, since it depends on the write mode that the table chooses. */
    private static long loggedBytes(Statement statement) throws SQLException {
        try (ResultSet log = statement.executeQuery("SELECT max(first_position + frames) FROM gemel_wal")) {
            log.next();
            return log.getLong(1) * 4096;
        }
    }

    private static long total(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT sum(n) FROM t")) {
            row.next();
            return row.getLong(1);
        }
    }
}
