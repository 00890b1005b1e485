package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.shell.Main;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills, interrupts, pools, backups and the worker, through the driver and at default sizes. */
class SqlTrustTest {
    /** One statement, which changes a b-tree table, a blind index and a blind table, or none of them. */
    private static final String ADD = "INSERT INTO event(tag, amount) VALUES (hex(randomblob(20)), random() % 100)";

    @TempDir
    Path folder;

    private Path file;

    /** Adds events until it is killed. */
    static final class Writer {
        public static void main(String[] arguments) throws SQLException {
            Child.tieToParent();
            try (Connection connection = connect(Path.of(arguments[0]), "synchronous=normal")) {
                while (true) {
                    execute(connection, ADD);
                    System.out.println(ask(connection, "SELECT last_insert_rowid()"));
                }
            }
        }
    }

    @BeforeEach
    void createTheSchema() throws SQLException {
        file = folder.resolve("events.db");
        try (Connection connection = connect(file, "synchronous=full")) {
            execute(connection, """
                    CREATE TABLE event(id INTEGER PRIMARY KEY, tag TEXT, amount INT);
                    CREATE INDEX by_tag ON event(tag) WITH (write_mode = blind);
                    CREATE TABLE total(bucket INT PRIMARY KEY, amount INT) WITHOUT ROWID WITH (write_mode = blind);
                    CREATE TRIGGER summing AFTER INSERT ON event BEGIN
                      INSERT INTO total VALUES (new.id % 10, new.amount)
                        ON CONFLICT DO UPDATE SET amount = amount + excluded.amount;
                    END""");
        }
    }

    /** Returns the number of events, having checked that all trees agree. */
    private static long verify(Path database, String keys) throws SQLException {
        try (Connection connection = connect(database, keys)) {
            connection.setAutoCommit(false);
            assertEquals("ok", ask(connection, "PRAGMA integrity_check"));
            assertEquals(
                    ask(connection, "SELECT total(amount) FROM event"),
                    ask(connection, "SELECT total(amount) FROM total"));
            String count = ask(connection, "SELECT count(*) FROM event");
            assertEquals(count, ask(connection, "SELECT coalesce(max(id), 0) FROM event"));
            return Long.parseLong(count);
        }
    }

    @Test
    void aKilledWriterLeavesTablesAndIndexesInStep() throws Exception {
        Random random = new Random(Scale.FIRST_SEED);
        for (int round = 0; round < Scale.of(2, 5); round++) {
            List<String> lines;
            try (Child writer = Child.start(Writer.class, file)) {
                writer.await("", random.nextInt(2000));
                Path backup = folder.resolve("backup" + round + ".db");
                try (Connection connection = connect(file, "read_only=true")) {
                    execute(connection, "VACUUM INTO '" + backup + "'");
                }
                lines = writer.kill();
                assertTrue(verify(backup, "read_only=true") >= Long.parseLong(lines.get(0)));
            }
            long found = verify(file, "read_only=true");
            assertTrue(found >= Long.parseLong(lines.get(lines.size() - 1)));
            assertEquals(found, verify(file, "read_only=false"));
        }
    }

    @Test
    void anInterruptFailsAtMostOneStatement() throws Exception {
        int wanted = Scale.of(300, 3000);
        FutureTask<Void> work = new FutureTask<>(() -> {
            try (Connection connection = connect(file, "synchronous=full")) {
                for (int added = 0; added < wanted; ) {
                    boolean flagged = Thread.currentThread().isInterrupted();
                    try {
                        execute(connection, ADD);
                        added++;
                    } catch (SQLException e) {
                        assertEquals("57014", e.getSQLState(), e::toString);
                        flagged = true;
                    }
                    assertTrue(Thread.interrupted() || !flagged, "the flag was cleared");
                }
            }
            return null;
        });
        Thread thread = new Thread(work);
        thread.start();
        while (!work.isDone()) {
            thread.interrupt();
            LockSupport.parkNanos(500_000);
        }
        work.get();
        assertEquals(wanted, verify(file, "read_only=false"));
    }

    @Test
    void sixtyFourThreadsShareTheDatabase() throws Exception {
        Callable<Void> task = () -> {
            try (Connection connection = connect(file, "busy_timeout=60000")) {
                for (int i = 0; i < 5; i++) {
                    execute(connection, ADD);
                }
            }
            return null;
        };
        ExecutorService pool = Executors.newFixedThreadPool(64);
        try {
            for (Future<Void> result : pool.invokeAll(Collections.nCopies(128, task))) {
                result.get();
            }
        } finally {
            pool.shutdown();
        }
        assertEquals(5 * 128, verify(file, "read_only=false"));
        assertEquals(List.of("events.db"), List.of(folder.toFile().list()));
    }

    @Test
    void theWorkerCheckpointsAndFlushesForAProcessThatDoesNeither() throws Exception {
        String caughtUp = """
                SELECT (SELECT segments > 0 FROM gemel_trees WHERE name = 'by_tag')
                   AND (SELECT max(checkpointed) = max(first_position + frames) FROM gemel_wal)""";
        try (Connection connection = connect(file, "background=off")) {
            execute(connection, "INSERT INTO event(tag) SELECT hex(randomblob(400)) FROM generate_series(1, 2000)");
            assertEquals("0", ask(connection, "SELECT segments FROM gemel_trees WHERE name = 'by_tag'"));
            try (Child worker = Child.start(Main.class, file, "--worker")) {
                long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
                while (ask(connection, caughtUp).equals("0")) {
                    assertFalse(System.nanoTime() > deadline, () -> "the worker did not catch up: " + worker.lines());
                    Thread.sleep(50);
                }
                worker.kill();
            }
        }
        assertEquals(2000, verify(file, "read_only=false"));
    }

    private static Connection connect(Path database, String keys) throws SQLException {
        return DriverManager.getConnection("jdbc:gemel:" + database + "?" + keys);
    }

    private static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate(sql);
        }
    }

    private static String ask(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            assertTrue(rows.next());
            return rows.getString(1);
        }
    }
}
