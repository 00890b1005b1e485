package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Commits when the heap really is full to within a few kilobytes. */
class FullHeapTest {
    @Test
    void aCommitIsAllOrNothing(@TempDir Path folder) throws Exception {
        // Without dead space and threads' own buffers, a heap that has been filled has nothing left.
        List<String> flags = List.of(
                "-Xmx24m", "-XX:+UseSerialGC", "-XX:MarkSweepDeadRatio=0", "-XX:-UseTLAB", "-XX:TieredStopAtLevel=1");
        try (Child child = Child.start(flags, Main.class, folder.resolve("db"), Scale.of(1, 20))) {
            assertEquals(List.of("done"), child.finish());
        }
    }

    /** Arguments: the file, and in how many steps the free heap grows by a kilobyte. */
    static final class Main {
        private static final int SMALLEST_BALLAST_BYTES = 64;

        private static Object[] ballast;

        /** Held only while the heap is being filled. */
        @SuppressWarnings("UnusedVariable")
        private static byte[] slack;

        public static void main(String[] arguments) throws SQLException {
            Child.tieToParent();
            String url = "jdbc:gemel:" + arguments[0] + "?background=off";
            int committed = 0;
            int failed = 0;
            try (Connection connection = DriverManager.getConnection(url);
                    Statement statement = connection.createStatement()) {
                statement.execute("CREATE TABLE tally(n) WITH (write_mode = btree)");
                statement.execute("CREATE TABLE log(n) WITH (write_mode = blind)");
                statement.execute("CREATE TABLE filler(id INTEGER PRIMARY KEY, v) WITH (write_mode = btree)");
                statement.execute("INSERT INTO tally VALUES(0)");
                int step = 1024 / Integer.parseInt(arguments[1]);
                // The JDK's own threads may free something after the heap was filled, so it stays at 0 until one fails.
                for (int free = 0; committed < 2 || free < 6000; free += failed == 0 ? 0 : step + free / 4) {
                    assertTrue(failed > 0 || committed < 50, "no commit runs out of memory");
                    boolean done = commitWithFreeBytes(connection, statement, free);
                    committed += done ? 1 : 0;
                    failed += done ? 0 : 1;
                    for (int row = 1; row <= 4; row++) {
                        statement.execute("REPLACE INTO filler VALUES(" + row + ", " + free + ")");
                    }
                    expect(statement, committed);
                }
            }
            try (Connection connection = DriverManager.getConnection(url);
                    Statement statement = connection.createStatement()) {
                expect(statement, committed);
            }
            System.out.println("done");
        }

        private static boolean commitWithFreeBytes(Connection connection, Statement statement, int free)
                throws SQLException {
            // The next commit wraps the log.
            for (int row = 0; row < 9; row++) {
                statement.execute("REPLACE INTO filler VALUES(0, randomblob(1000000))");
            }
            statement.execute("PRAGMA wal_checkpoint");
            connection.setAutoCommit(false);
            statement.execute("UPDATE tally SET n = n + 1");
            statement.execute("INSERT INTO log VALUES(zeroblob(1000))");
            boolean done = false;
            slack = new byte[free];
            fillHeap();
            slack = null;
            try {
                connection.commit();
                done = true;
            } catch (SQLException | OutOfMemoryError e) {
                ballast = null;
                done = commitsAfterAll(connection);
            }
            ballast = null;
            connection.setAutoCommit(true);
            return done;
        }

        /** A second commit may succeed only by really committing, as when the first failed before it had begun. */
        private static boolean commitsAfterAll(Connection connection) throws SQLException {
            try {
                connection.commit();
                return true;
            } catch (SQLException e) {
                connection.rollback();
                return false;
            }
        }

        private static void fillHeap() {
            for (int bytes = 1 << 18; bytes >= SMALLEST_BALLAST_BYTES; bytes /= 16) {
                try {
                    while (true) {
                        Object[] link = new Object[bytes / 4];
                        link[0] = ballast;
                        ballast = link;
                    }
                } catch (OutOfMemoryError full) {
                    // Smaller pieces may still fit.
                }
            }
        }

        private static void expect(Statement statement, int committed) throws SQLException {
            try (ResultSet result = statement.executeQuery(
                    "SELECT n || ' ' || (SELECT count(*) FROM log) || ' ' || (SELECT * FROM pragma_integrity_check)"
                            + " FROM tally")) {
                assertTrue(result.next());
                assertEquals(committed + " " + committed + " ok", result.getString(1));
            }
        }
    }
}
