package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gemel.shell.Main;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Large documents, texts and parameters, each in a JVM with a small heap. */
class LargeInputTest {
    private static final int MEGABYTE = 1 << 20;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"json", "values", "idle"})
    void fitsTheHeap(String job) throws Exception {
        try (Child child = Child.start(List.of("-Xmx256m", "-XX:+UseSerialGC"), Job.class, folder.resolve("db"), job)) {
            child.finish();
        }
    }

    @Test
    void theShellReadsItsArgumentsInAnyLocale() throws Exception {
        assumeTrue(Files.exists(Path.of("/proc/self/cmdline")));
        List<String> launcher =
                List.of("sh", "-c", "LC_ALL=C exec \"$@\" \"$(printf \"SELECT hex('\\303\\251')\")\"", "sh");
        try (Child shell =
                Child.start(launcher, System.getProperty("java.class.path"), Child.QUICK, Main.class, ":memory:")) {
            assertEquals(List.of("C3A9"), shell.finish());
        }
    }

    static final class Job {
        public static void main(String[] arguments) throws SQLException {
            Child.tieToParent();
            try (Connection connection =
                    DriverManager.getConnection("jdbc:gemel:" + arguments[0] + "?synchronous=off")) {
                switch (arguments[1]) {
                    case "json" -> json(connection);
                    case "values" -> values(connection);
                    default -> idle(connection);
                }
            }
        }

        private static String ask(Connection connection, String sql, Object... parameters) throws SQLException {
            try (PreparedStatement query = connection.prepareStatement(sql)) {
                for (int i = 0; i < parameters.length; i++) {
                    query.setObject(i + 1, parameters[i]);
                }
                ResultSet rows = query.executeQuery();
                assertTrue(rows.next());
                return rows.getString(1);
            }
        }

        private static void json(Connection connection) throws SQLException {
            String array = "[" + "1,".repeat(4_999_999) + "2]";
            assertEquals("5000000", ask(connection, "SELECT json_array_length(?)", array));
            assertEquals("5000000", ask(connection, "SELECT json_array_length(?)", array.replace("]", ",]")));
            assertEquals("7", ask(connection, "SELECT json_set(?, '$[#]', 7) ->> -1", array));
            assertEquals("2", ask(connection, "SELECT json_patch('{}', '{\"a\":' || ? || '}') ->> '$.a[#-1]'", array));
            assertEquals("10000003", ask(connection, "SELECT id FROM json_tree(?) WHERE atom = 2", array));
            // Each lookup goes on from the last.
            assertEquals(
                    "20000",
                    ask(
                            connection,
                            "SELECT sum(? ->> value) FROM generate_series(0, 19999)",
                            "[" + "1,".repeat(20_000) + "2]"));
        }

        private static void values(Connection connection) throws SQLException {
            try (Statement statement = connection.createStatement()) {
                statement.execute("CREATE TABLE t(a, b)");
                String insert = "INSERT INTO t VALUES (1 + 1, 'x')";
                int rows = 1_000_000;
                assertEquals(rows + 1, statement.executeUpdate(insert + ",(-123,'abc')".repeat(rows)));
                SQLException refusal = assertThrows(
                        SQLException.class, () -> statement.execute(insert + ",(1+2,abs(3))".repeat(1_000_000)));
                assertEquals("54000", refusal.getSQLState());
                assertTrue(refusal.getMessage().startsWith("statement too long"), refusal::toString);
                assertEquals(Long.toString(2 - 123L * rows), ask(connection, "SELECT sum(a) FROM t"));
            }
        }

        /** A program may keep closed statements and results, and a pool keeps idle ones. */
        private static void idle(Connection connection) throws SQLException {
            List<Object> kept = new ArrayList<>();
            byte[] blob = new byte[4 * MEGABYTE];
            String literal = "x".repeat(4 * MEGABYTE);
            long before = liveBytes();
            for (int i = 0; i < 10; i++) {
                PreparedStatement closed = connection.prepareStatement(
                        "SELECT ?", ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY);
                closed.setBytes(1, blob);
                kept.add(closed.executeQuery());
                closed.addBatch();
                closed.close();
                PreparedStatement cleared = connection.prepareStatement("SELECT ? IS NULL");
                cleared.setBytes(1, blob);
                cleared.addBatch();
                cleared.clearBatch();
                cleared.clearParameters();
                Statement idle = connection.createStatement();
                idle.executeQuery("SELECT length('" + literal + "') AS n").close();
                kept.addAll(List.of(closed, cleared, idle));
            }
            long grown = liveBytes() - before;
            assertTrue(grown < 16 * MEGABYTE, kept.size() + " objects keep " + grown + " bytes");
        }

        private static long liveBytes() {
            System.gc();
            return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
        }
    }
}
