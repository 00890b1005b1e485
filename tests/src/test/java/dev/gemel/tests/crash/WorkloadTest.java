package dev.gemel.tests.crash;

import static dev.gemel.tests.crash.SqlHistory.execute;
import static dev.gemel.tests.crash.SqlHistory.rows;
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
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs a {@link Workload} through JDBC at default sizes on a 128 MB heap: from pooled threads and a second process, beside
 * long readers, versions, changes of schema and VACUUM. The seed fixes each client's work, but not how they interleave.
 */
class WorkloadTest {
    private static final int CLIENTS = 4;
    private static final int STEPS_PER_ROUND = 60;
    private static final long ALLOWED_GROWTH_BYTES = 16 << 20;

    @TempDir
    Path folder;

    @Test
    void invariantsHoldAndTheHeapStaysLevel() throws Exception {
        Path file = folder.resolve("db");
        int rounds = Integer.getInteger("rounds", Scale.of(4, 300));
        System.out.println("WorkloadTest seed " + Scale.FIRST_SEED);
        try (Connection connection = connect(file)) {
            execute(connection, Workload.SCHEMA);
        }
        List<String> acknowledged;
        try (Child second = Child.start(SecondProcess.class, file, Scale.FIRST_SEED);
                Child first = Child.start(List.of("-Xmx128m"), Application.class, file, Scale.FIRST_SEED, rounds)) {
            first.finish().forEach(System.out::println);
            acknowledged = second.kill();
        }
        try (Connection connection = connect(file)) {
            Workload.checkWhole(connection);
            long unacknowledged =
                    transfersOf(connection, CLIENTS) - Long.parseLong(acknowledged.get(acknowledged.size() - 1));
            assertTrue(
                    unacknowledged == 0 || unacknowledged == 1, unacknowledged + " more than the killed one knew of");
        }
    }

    private static Connection connect(Path file) throws SQLException {
        Connection connection = DriverManager.getConnection(
                "jdbc:gemel:" + file + "?synchronous=normal&foreign_keys=on&busy_timeout=60000");
        execute(connection, "PRAGMA recursive_triggers = on");
        return connection;
    }

    private static long transfersOf(Connection connection, int client) throws SQLException {
        return Long.parseLong(rows(connection, "SELECT count(*) FROM transfer WHERE client = " + client)
                .get(0));
    }

    /** One more client, until it is killed. */
    static final class SecondProcess {
        public static void main(String[] arguments) throws Exception {
            Child.tieToParent();
            Workload client = new Workload(CLIENTS, Long.parseLong(arguments[1]));
            try (Connection connection = connect(Path.of(arguments[0]))) {
                for (int shown = -1; ; client.step(connection)) {
                    if (client.transfers > shown) {
                        shown = client.transfers;
                        System.out.println(shown);
                    }
                    Thread.sleep(20);
                }
            }
        }
    }

    /** A transaction that stays open for rounds on end, half-way through a result. */
    private record LongReader(Connection connection, List<String> fingerprint, ResultSet documents, long count) {
        static LongReader begin(Path file) throws SQLException {
            Connection connection = connect(file);
            connection.setAutoCommit(false);
            long count = Long.parseLong(
                    rows(connection, "SELECT count(*) FROM document").get(0));
            Statement statement = connection.createStatement();
            return new LongReader(
                    connection,
                    rows(connection, Workload.FINGERPRINT),
                    statement.executeQuery("SELECT size, body FROM document"),
                    count);
        }

        void end() throws SQLException {
            long seen = 0;
            for (; documents.next(); seen++) {
                assertEquals(documents.getInt(1), documents.getBytes(2).length);
            }
            assertEquals(count, seen);
            assertEquals(fingerprint, rows(connection, Workload.FINGERPRINT));
            Workload.checkInvariants(connection);
            connection.close();
        }
    }

    static final class Application {
        private final Path file;
        private final Random random;
        private final BlockingQueue<Connection> pool = new ArrayBlockingQueue<>(CLIENTS + 2);
        private final List<Workload> clients = new ArrayList<>();
        private final Queue<LongReader> readers = new ArrayDeque<>();
        private final Map<String, List<String>> versions = new LinkedHashMap<>();
        private final Connection keeper;

        private Application(Path file, long seed) throws SQLException {
            this.file = file;
            random = new Random(seed);
            keeper = connect(file);
            while (pool.remainingCapacity() > 0) {
                pool.add(connect(file));
            }
            while (clients.size() < CLIENTS) {
                clients.add(new Workload(clients.size(), seed));
            }
        }

        public static void main(String[] arguments) throws Exception {
            Child.tieToParent();
            new Application(Path.of(arguments[0]), Long.parseLong(arguments[1])).run(Integer.parseInt(arguments[2]));
        }

        private void run(int rounds) throws Exception {
            ExecutorService threads = Executors.newFixedThreadPool(CLIENTS + 1);
            long level = 0;
            for (int round = 0; round < rounds; round++) {
                for (Future<Void> done : threads.invokeAll(work(round))) {
                    done.get();
                }
                for (int client = 0; client < CLIENTS; client++) {
                    assertEquals(clients.get(client).transfers, transfersOf(keeper, client));
                }
                Workload.checkWhole(keeper);
                assertEquals(List.of(), rows(keeper, "SELECT * FROM gemel_background"));
                long bytes = bytesBesideTheBudget();
                System.out.println("round " + round + ": " + (bytes >> 10) + " KiB beside the budget");
                level = round < Math.max(2, rounds / 10) ? Math.max(level, bytes) : level;
                assertTrue(bytes < level + ALLOWED_GROWTH_BYTES, "the heap has grown from " + level + " to " + bytes);
            }
            threads.shutdown();
            for (LongReader reader : readers) {
                reader.end();
            }
            while (!rows(keeper, "SELECT 1 FROM visit WHERE token NOT LIKE '" + CLIENTS + "-%'")
                    .isEmpty()) {
                Thread.sleep(50);
            }
            for (Connection connection : pool) {
                connection.close();
            }
            keeper.close();
        }

        /** The heap after a collection, less what caches and in-memory trees hold, which comes and goes within a limit. */
        private long bytesBesideTheBudget() throws SQLException {
            long least = Long.MAX_VALUE;
            // Background work that is under way holds buffers, so the least of a few counts.
            for (int i = 0; i < 2; i++) {
                System.gc();
                long live = Runtime.getRuntime().totalMemory()
                        - Runtime.getRuntime().freeMemory();
                String[] budget = rows(keeper, "SELECT used_bytes, limit_bytes FROM gemel_memory WHERE name = 'total'")
                        .get(0)
                        .split("\\|", -1);
                least = Math.min(least, live - Math.min(Long.parseLong(budget[0]), Long.parseLong(budget[1])));
            }
            return least;
        }

        private List<Callable<Void>> work(int round) {
            List<Callable<Void>> work = new ArrayList<>();
            for (Workload client : clients) {
                work.add(() -> {
                    for (int i = 0; i < STEPS_PER_ROUND; i++) {
                        Connection connection = pool.take();
                        client.step(connection);
                        pool.add(connection);
                    }
                    return null;
                });
            }
            work.add(() -> {
                upkeep(round);
                return null;
            });
            return work;
        }

        private void upkeep(int round) throws SQLException, IOException {
            readers.add(LongReader.begin(file));
            changeSchema();
            if (round % 6 < 3) {
                createVersion("v" + round);
            } else {
                dropVersions();
            }
            switch (round % 4) {
                case 0 -> execute(keeper, "PRAGMA wal_checkpoint");
                case 1 -> backUp();
                case 2 -> execute(keeper, "VACUUM");
                default -> execute(keeper, "PRAGMA fold");
            }
            while (readers.size() > (round % 5 == 4 ? 0 : 3)) {
                readers.remove().end();
            }
        }

        private void changeSchema() throws SQLException {
            String mode = random.nextBoolean() ? "blind" : "btree";
            execute(
                    keeper,
                    "DROP INDEX IF EXISTS extra; CREATE INDEX extra ON document(size) WITH (write_mode = " + mode
                            + ")");
            execute(keeper, "ALTER TABLE cash ALTER COLUMN note SET DEFAULT " + random.nextInt(9));
            execute(keeper, "ALTER TABLE node SET (write_mode = " + mode + ")");
        }

        private void createVersion(String name) throws SQLException {
            execute(keeper, "BEGIN IMMEDIATE");
            versions.put(name, rows(keeper, Workload.FINGERPRINT));
            execute(keeper, "CREATE VERSION '" + name + "'; COMMIT");
        }

        /** A restore would take back what clients know to be committed, so it is only tried. */
        private void dropVersions() throws SQLException {
            for (Map.Entry<String, List<String>> version : versions.entrySet()) {
                for (String begin : List.of("BEGIN AS OF", "BEGIN IMMEDIATE; RESTORE")) {
                    execute(keeper, begin + " VERSION '" + version.getKey() + "'");
                    assertEquals(version.getValue(), rows(keeper, Workload.FINGERPRINT));
                    execute(keeper, "ROLLBACK");
                }
                execute(keeper, "DROP VERSION '" + version.getKey() + "'");
            }
            versions.clear();
        }

        private void backUp() throws SQLException, IOException {
            Path copy = file.resolveSibling("copy");
            execute(keeper, "VACUUM INTO '" + copy + "'");
            try (Connection connection = DriverManager.getConnection("jdbc:gemel:" + copy + "?read_only=true")) {
                Workload.checkWhole(connection);
            }
            Files.delete(copy);
        }
    }
}
