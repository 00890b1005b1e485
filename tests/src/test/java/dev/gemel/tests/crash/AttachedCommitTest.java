package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.sql.Settings;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A commit to several files stops at the first that fails: those before it have all of it, and the others none. */
class AttachedCommitTest {
    @ParameterizedTest
    @CsvSource({
        "a, 000, injected",
        "b, 100, but for its changes to the database b",
        "c, 110, but for its changes to the database c"
    })
    void aFullDiskUnderOneFile(String full, String counts, String message, @TempDir Path directory)
            throws SQLException {
        AtomicBoolean failing = new AtomicBoolean();
        FileSystem files = InterceptedDisk.with((method, file) -> {
            if (failing.get() && method.equals("write") && file.endsWith(full + "-wal")) {
                throw new StorageException(StorageException.Kind.FULL, "injected");
            }
        });
        Properties properties = new Properties();
        properties.put("settings", Settings.defaults().withStorage(store -> store.files(files)));
        String url = "jdbc:gemel:" + directory.resolve("a") + "?background=off";
        String attach = "ATTACH '" + directory.resolve("b") + "' AS b; ATTACH '" + directory.resolve("c") + "' AS c";
        try (Connection connection = DriverManager.getConnection(url, properties);
                Statement statement = connection.createStatement()) {
            statement.executeUpdate(attach + "; CREATE TABLE t(x); CREATE TABLE b.u(x); CREATE TABLE c.v(x)");
            statement.executeUpdate(
                    "BEGIN; INSERT INTO v VALUES (1); INSERT INTO u VALUES (1); INSERT INTO t VALUES (1)");
            failing.set(true);
            SQLException failure = assertThrows(SQLException.class, () -> statement.execute("COMMIT"));
            failing.set(false);
            assertEquals("53100", failure.getSQLState());
            assertTrue(failure.getMessage().contains(message), failure.getMessage());
            assertThrows(SQLException.class, () -> statement.execute("COMMIT"));
            assertEquals(counts, counts(statement));
        }
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            statement.executeUpdate(attach);
            assertEquals(counts, counts(statement));
        }
    }

    private static String counts(Statement statement) throws SQLException {
        try (ResultSet rows = statement.executeQuery(
                "SELECT (SELECT count(*) FROM t) || (SELECT count(*) FROM u) || (SELECT count(*) FROM v)")) {
            rows.next();
            return rows.getString(1);
        }
    }
}
