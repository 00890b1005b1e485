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
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sorts, hash tables and windows that together outgrow the heap, at default settings, and what they keep afterwards. */
class OperatorMemoryTest {
    @TempDir
    Path folder;

    private void run(String job, int heapMegabytes, int tableKilobytes) throws Exception {
        List<String> flags = List.of("-Xmx" + heapMegabytes + "m", "-XX:+ExitOnOutOfMemoryError");
        try (Child child = Child.start(flags, Jobs.class, folder, job, tableKilobytes)) {
            assertEquals(List.of("done"), child.finish());
        }
    }

    @ParameterizedTest
    @CsvSource({"pool, 32, 1200", "operators, 32, 2000", "blobs, 64, 10240"})
    void onATinyHeap(String job, int heapMegabytes, int tableKilobytes) throws Exception {
        run(job, heapMegabytes, tableKilobytes);
    }

    @ParameterizedTest
    @CsvSource({"pool, 256, 10240", "operators, 64, 20480"})
    @Tag("soak")
    void atFullSize(String job, int heapMegabytes, int tableKilobytes) throws Exception {
        run(job, heapMegabytes, tableKilobytes);
    }

    /** The child. Its table has a row of about 100 bytes for each {@code id}, and {@code k} is a permutation of those. */
    static final class Jobs {
        private static final int POOL = 50;

        private final String url;
        private final long rows;

        private Jobs(Path folder, int kilobytes) {
            url = "jdbc:gemel:" + folder.resolve("db") + "?synchronous=off";
            rows = kilobytes * 10L;
        }

        public static void main(String[] arguments) throws Exception {
            Child.tieToParent();
            int kilobytes = Integer.parseInt(arguments[2]);
            Jobs jobs = new Jobs(Path.of(arguments[0]), kilobytes);
            try (Connection connection = DriverManager.getConnection(jobs.url)) {
                switch (arguments[1]) {
                    case "pool" -> jobs.pool(connection);
                    case "operators" -> jobs.operators(connection);
                    default -> blobs(connection, kilobytes << 10);
                }
            }
            System.out.println("done");
        }

        private void load(Connection connection) throws SQLException {
            try (Statement statement = connection.createStatement()) {
                statement.execute("CREATE TABLE t(id INTEGER PRIMARY KEY, k INT, v TEXT)");
                statement.execute(
                        "INSERT INTO t SELECT value, k, printf('%090d', k) FROM" + " (SELECT value, value * 7919 % "
                                + rows + " + 1 AS k FROM generate_series(1, " + rows + "))");
            }
        }

        /** All the sorts are open at once, and the connections then stay open. */
        private void pool(Connection first) throws Exception {
            load(first);
            List<Connection> pool = Collections.synchronizedList(new ArrayList<>());
            CyclicBarrier allSorted = new CyclicBarrier(POOL);
            Callable<Long> sort = () -> {
                Connection connection = DriverManager.getConnection(url);
                pool.add(connection);
                long count = 0;
                try (Statement statement = connection.createStatement();
                        ResultSet sorted = statement.executeQuery("SELECT k, v FROM t ORDER BY v")) {
                    while (sorted.next()) {
                        assertEquals(++count, sorted.getLong(1));
                        if (count == 1) {
                            allSorted.await();
                        }
                    }
                }
                return count;
            };
            ExecutorService threads = Executors.newFixedThreadPool(POOL);
            for (Future<Long> count : threads.invokeAll(Collections.nCopies(POOL, sort))) {
                assertEquals(rows, count.get());
            }
            threads.shutdown();
            assertEquals(0, number(first, "SELECT used_bytes FROM gemel_memory WHERE name = 'operators'"));
            for (Connection connection : pool) {
                connection.close();
            }
        }

        private void operators(Connection connection) throws SQLException {
            load(connection);
            String joins = IntStream.range(1, 15)
                    .mapToObj(i -> " JOIN t t" + i + " ON t" + i + ".v = t" + (i - 1) + ".v")
                    .collect(Collectors.joining());
            assertEquals(rows * (rows + 1) / 2, number(connection, "SELECT sum(t14.id) FROM t t0" + joins));
            String sorts = String.join(
                    " UNION ALL ",
                    Collections.nCopies(14, "SELECT * FROM (SELECT v FROM t ORDER BY v LIMIT -1 OFFSET 1)"));
            assertEquals(14 * 90 * (rows - 1), number(connection, "SELECT sum(length(v)) FROM (" + sorts + ")"));
            assertEquals(
                    rows * (rows + 1) / 2,
                    number(
                            connection,
                            "SELECT sum(CAST(substr(least, 1, 90) AS INT)) FROM (SELECT min(v || v || v || v)"
                                    + " OVER (ORDER BY k ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) AS least FROM t)"));
        }

        /** Ten statements stay prepared, each of which has read a large value. */
        private static void blobs(Connection connection, int bytes) throws SQLException {
            try (Statement statement = connection.createStatement()) {
                statement.execute("CREATE TABLE t(v); INSERT INTO t VALUES (randomblob(" + bytes + "))");
            }
            List<PreparedStatement> kept = new ArrayList<>();
            for (int i = 0; i < 10; i++) {
                kept.add(connection.prepareStatement("SELECT v AS v" + i + " FROM t"));
                try (ResultSet row = kept.get(i).executeQuery()) {
                    assertTrue(row.next());
                    assertEquals(bytes, row.getBytes(1).length);
                }
            }
        }

        private static long number(Connection connection, String sql) throws SQLException {
            try (Statement statement = connection.createStatement();
                    ResultSet row = statement.executeQuery(sql)) {
                assertTrue(row.next());
                return row.getLong(1);
            }
        }
    }
}
