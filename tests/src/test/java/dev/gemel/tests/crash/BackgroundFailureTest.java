package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.Store;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.DiskFileSystem;
import dev.gemel.pager.io.FileSystem;
import java.io.RandomAccessFile;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class BackgroundFailureTest {
    private static final Logger LOG = Logger.getLogger("dev.gemel");

    private final List<LogRecord> logged = new CopyOnWriteArrayList<>();
    private volatile boolean full;

    private final Handler listener = new Handler() {
        @Override
        public void publish(LogRecord record) {
            logged.add(record);
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    };

    @BeforeEach
    void listen() {
        LOG.addHandler(listener);
        LOG.setUseParentHandlers(false);
    }

    @AfterEach
    void stopListening() {
        LOG.removeHandler(listener);
        LOG.setUseParentHandlers(true);
    }

    private long warnings(String text) {
        return logged.stream()
                .filter(record -> record.getLevel().equals(Level.WARNING) && record.getThrown() != null)
                .filter(record -> record.getMessage().contains(text))
                .count();
    }

    @Test
    @Timeout(60)
    void aFailingCheckpointIsShownAndTriedAgain(@TempDir Path folder) throws InterruptedException {
        String path = folder.resolve("db").toString();
        try (Store store = Store.open(path, Tally.options().files(faulty(FileSystem.class, DiskFileSystem.INSTANCE)))) {
            assertNull(store.backgroundFailure());
            full = true;
            Tally.commit(store);
            await(() -> warnings("db: checkpoint failed") == 1);
            assertTrue(store.backgroundFailure().getMessage().contains("no room"));

            full = false;
            await(() -> store.backgroundFailure() == null);
            await(() -> store.logStatus().checkpointed() == store.logStatus().end());
            assertEquals(1, new Tally().verify(store));
        }
    }

    @Test
    @Timeout(60)
    void aDamagedTableHoldsUpNoOther(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("db");
        String url = "jdbc:gemel:" + file + "?synchronous=off";
        long damaged;
        try (Connection connection = DriverManager.getConnection(url)) {
            for (String table : List.of("bad", "good")) {
                execute(connection, "CREATE TABLE " + table + "(id INTEGER PRIMARY KEY, v) WITH (write_mode = blind)");
                execute(connection, fill(table));
            }
            execute(connection, "PRAGMA wal_checkpoint");
            damaged = Long.parseLong(text(connection, "SELECT min(first_page) FROM gemel_segments WHERE name = 'bad'"));
        }
        try (RandomAccessFile raw = new RandomAccessFile(file.toFile(), "rw")) {
            raw.seek(damaged * 4096);
            raw.write(new byte[100_000]);
        }
        try (Connection connection = DriverManager.getConnection(url)) {
            execute(connection, fill("bad") + " WHERE i > 1");
            execute(connection, fill("good"));
            await(() -> text(
                            connection,
                            "SELECT group_concat(work) FROM gemel_background WHERE error LIKE '%malformed%'")
                    .equals("merge of bad"));
            String state = "SELECT levels || ' ' || memory_bytes FROM gemel_trees WHERE name = ";
            await(() -> text(connection, state + "'good'").equals("1 0"));
            assertEquals("2 0", text(connection, state + "'bad'"));
            assertTrue(warnings("db: merge of tree") > 0);

            execute(connection, fill("good"));
            SQLException failure = assertThrows(SQLException.class, () -> execute(connection, "PRAGMA wal_checkpoint"));
            assertEquals("XX001", failure.getSQLState());
            assertEquals("1 0", text(connection, state + "'good'"));
            execute(connection, fill("bad") + " WHERE i > 1");
        }
        assertFalse(Files.exists(folder.resolve("db-wal")));
        try (Connection connection = DriverManager.getConnection(url)) {
            assertEquals("5000", text(connection, "SELECT count(*) FROM good"));
            assertEquals("300", text(connection, "SELECT length(v) FROM bad WHERE id = 2"));
        }
    }

    private static String fill(String table) {
        return "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 5000) INSERT OR REPLACE INTO "
                + table + " SELECT i, randomblob(300) FROM n";
    }

    /** The other process has left rows and a delete of the zstd table in the log, which this one has to flush. */
    @Test
    void withoutZstdOnlyWritesThatNeedItAreRefused(@TempDir Path folder) throws Exception {
        String url = "jdbc:gemel:" + folder.resolve("db") + "?background=off";
        try (Connection connection = DriverManager.getConnection(url)) {
            execute(connection, "CREATE TABLE z(id INTEGER PRIMARY KEY) WITH (write_mode = blind, compression = zstd)");
            execute(connection, "CREATE TABLE plain(id) WITH (write_mode = blind)");
            execute(connection, "INSERT /*+ BTREE */ INTO z VALUES(1), (2)");
            execute(connection, "DELETE FROM z WHERE id = 1");
            execute(connection, "INSERT INTO z VALUES(3)");
            List<String> flags = new ArrayList<>(Child.QUICK);
            flags.addAll(List.of("-DZstdNativePath=" + folder.resolve("missing"), "-Djava.util.logging.config.file="));
            Child child = Child.start(flags, WithoutZstd.class, url, folder.resolve("closed"));
            try (child) {
                child.await("open", 0);
                connection.close();
                Files.createFile(folder.resolve("closed"));
                assertEquals(List.of("open"), child.finish());
            }
        }
        assertFalse(Files.exists(folder.resolve("db-wal")));
        try (Connection connection = DriverManager.getConnection(url)) {
            assertEquals("2,3", text(connection, "SELECT group_concat(id) FROM z"));
            assertEquals("1,2", text(connection, "SELECT group_concat(id) FROM plain"));
            assertEquals("ok", text(connection, "PRAGMA integrity_check"));
        }
    }

    /** Arguments: the URL, and a file that appears when this is the only process left. */
    static final class WithoutZstd {
        public static void main(String[] arguments) throws Exception {
            Child.tieToParent();
            try (Connection connection = DriverManager.getConnection(arguments[0])) {
                System.out.println("open");
                await(() -> Files.exists(Path.of(arguments[1])));
                execute(connection, "INSERT INTO plain VALUES(1)");
                SQLException refusal =
                        assertThrows(SQLException.class, () -> execute(connection, "INSERT INTO z VALUES(4)"));
                assertTrue(refusal.getMessage().contains("zstd"), refusal.getMessage());
                execute(connection, "INSERT INTO plain VALUES(2)");
            }
        }
    }

    private static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static String text(Connection connection, String sql) {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            assertTrue(result.next());
            return String.valueOf(result.getString(1));
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(10);
        }
    }

    /** While the disk is full, the log can be written but not the database file. */
    private <T> T faulty(Class<T> type, T real) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    if (full
                            && method.getName().equals("write")
                            && ((DataFile) real).name().endsWith("db")) {
                        throw new StorageException(StorageException.Kind.FULL, "no room");
                    }
                    try {
                        Object result = method.invoke(real, arguments);
                        return result instanceof DataFile file ? faulty(DataFile.class, file) : result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }
}
