package dev.gemel.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteOpenMode;

/** sqlite-jdbc's URLs and properties. */
final class SqliteUrlTest extends OnDisk {
    private static Connection open(String address) throws SQLException {
        return DriverManager.getConnection("jdbc:gemel:" + address);
    }

    private void create(String name) throws SQLException {
        try (Connection connection = gemel(name, "")) {
            run(connection, "CREATE TABLE t AS SELECT 7");
        }
    }

    private static String valueAt(String address) throws SQLException {
        try (Connection connection = open(address)) {
            return answer(connection, "SELECT * FROM t");
        }
    }

    @Test
    void aUriNamesTheFile() throws Exception {
        create("a é.db");
        String uri = directory.resolve("a é.db").toUri().toString();
        Path relative = Path.of("").toAbsolutePath().relativize(directory.resolve("a é.db"));
        for (String address : List.of(
                uri, uri + "#part", uri.replace("file://", "file://localhost"), "file:" + relative + "?cache=shared")) {
            assertEquals("7", valueAt(address), address);
        }
        assertFails(() -> open("file://elsewhere/a.db"), "authority");
        assertEquals(List.of("a é.db"), files());
    }

    @Test
    void aPathMayHaveAQuestionMark() throws Exception {
        assumeTrue(File.separatorChar == '/');
        create("why?.db");
        assertEquals("7", valueAt(file("why?.db")));
        assertEquals("7", valueAt(directory.resolve("why?.db").toUri() + "?mode=ro"));
        assertFails(() -> open(file("db?readonly")), "unknown setting");
        assertEquals(List.of("why?.db"), files());
    }

    @ParameterizedTest
    @ValueSource(strings = {"file:literal-test.db", ":resource:literal-test.db"})
    void aDatabaseWithSuchALiteralNameStillOpens(String name) throws Exception {
        assumeTrue(File.separatorChar == '/');
        create("db");
        Path literal = Files.move(directory.resolve("db"), Path.of(name));
        try {
            assertEquals("7", valueAt(name));
        } finally {
            Files.delete(literal);
        }
    }

    @Test
    void memoryIsSharedOnlyWithASharedCache() throws Exception {
        for (String shared :
                List.of("file::memory:?cache=shared", "file:one?mode=memory&cache=shared", "file:/two?vfs=memdb")) {
            try (Connection first = open(shared)) {
                run(first, "CREATE TABLE t AS SELECT 7");
                assertEquals("7", valueAt(shared));
            }
        }
        for (String own : List.of("file::memory:", "file:one?mode=memory", ":memory:?shared_cache=true", "file:")) {
            try (Connection first = open(own)) {
                run(first, "CREATE TABLE t AS SELECT 7");
                assertFails(() -> valueAt(own), "no such table");
            }
        }
        assertFalse(Files.exists(Path.of("one")));
    }

    @Test
    void eachWayToAskForReadOnlyHolds() throws Exception {
        create("db");
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        for (Connection connection : List.of(
                DriverManager.getConnection("jdbc:gemel:" + file("db"), config.toProperties()),
                DriverManager.getConnection("jdbc:gemel:" + file("db") + "?mode=ro", new SQLiteConfig().toProperties()),
                gemel("db", "immutable=1"))) {
            try (connection) {
                assertFails(() -> run(connection, "DELETE FROM t"), "readonly");
            }
        }
        SQLiteConfig existing = new SQLiteConfig();
        existing.resetOpenMode(SQLiteOpenMode.CREATE);
        assertFails(
                () -> DriverManager.getConnection("jdbc:gemel:" + file("none"), existing.toProperties()),
                "unable to open");
        assertFails(() -> gemel("none", "mode=rw"), "unable to open");
        assertFails(() -> gemel("none", "mode=ro"), "unable to open");
        assertEquals(List.of("db"), files());
    }

    @Test
    void keysThatChangeBehaviourWork() throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.enableRecursiveTriggers(true);
        config.enableCaseSensitiveLike(true);
        config.enforceForeignKeys(true);
        config.setUserVersion(9);
        config.setJournalMode(SQLiteConfig.JournalMode.WAL);
        config.setTempStore(SQLiteConfig.TempStore.MEMORY);
        config.setTransactionMode(SQLiteConfig.TransactionMode.EXCLUSIVE);
        config.setEncoding(SQLiteConfig.Encoding.UTF_8);
        config.setPageSize(8192);
        try (Connection connection = DriverManager.getConnection(
                "jdbc:gemel::memory:?journal_mode=WAL&mmap_size=4000000000&limit_sql_length=5000000",
                config.toProperties())) {
            assertEquals("0|1|1|9|immediate", answer(connection, """
                    SELECT 'a' LIKE 'A', * FROM pragma_recursive_triggers, pragma_foreign_keys, pragma_user_version,
                        pragma_transaction_mode"""));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "locking_mode=EXCLUSIVE", "secure_delete=true", "count_changes=true", "encoding=UTF-16",
                        "hexkey_mode=SSE",
                "enable_load_extension=true", "limit_length=100", "max_page_count=10", "open_mode=14",
                        "journal_mode=fast",
                "recursive_triggers=maybe", "user_version=x"
            })
    void theOthersAreRefusedBeforeAFileIsMade(String pair) throws Exception {
        String key = pair.substring(0, pair.indexOf('='));
        Properties properties = new Properties();
        properties.put(key, pair.substring(key.length() + 1));
        assertFails(() -> gemel("db", pair), key);
        assertFails(() -> DriverManager.getConnection("jdbc:gemel:" + file("db"), properties), key);
        assertEquals(List.of(), files());
    }

    @Test
    void noKeyOfSqliteJdbcIsUnknown() {
        for (SQLiteConfig.Pragma pragma : SQLiteConfig.Pragma.values()) {
            try {
                open(":memory:?" + pragma.pragmaName + "=1").close();
            } catch (SQLException e) {
                assertFalse(e.getMessage().contains("unknown setting"), e.getMessage());
            }
        }
    }

    @Test
    void resourcesAreFoundInFoldersAndJars() throws Exception {
        create("own.db");
        source("CREATE TABLE t AS SELECT 7");
        try (ZipOutputStream jar = new ZipOutputStream(Files.newOutputStream(directory.resolve("seeds.jar")))) {
            for (String name : List.of("own.db", "app.db")) {
                jar.putNextEntry(new ZipEntry("packed/" + name));
                Files.copy(directory.resolve(name), jar);
            }
        }
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader loader = new URLClassLoader(new URL[] {
            directory.toUri().toURL(), directory.resolve("seeds.jar").toUri().toURL()
        })) {
            Thread.currentThread().setContextClassLoader(loader);
            for (String name : List.of("packed/own.db", "packed/app.db", "own.db")) {
                Path opened;
                try (Connection connection = open(":resource:" + name)) {
                    assertEquals("1", answer(connection, "DELETE FROM t"));
                    opened = Path.of(answer(connection, "SELECT file FROM pragma_database_list WHERE name = 'main'"));
                }
                assertEquals(name.equals("own.db") ? "" : "7", valueAt(":resource:" + name));
                assertEquals(name.equals("own.db"), Files.exists(opened.getParent()));
            }
            try (Connection copy = open(":resource:app.db")) {
                assertEquals("7", answer(copy, "SELECT * FROM t"));
                assertFails(() -> run(copy, "DELETE FROM t"), "readonly");
                assertTrue(copy.getWarnings().getMessage().contains("SQLite file"));
            }
            assertFails(() -> open(":resource:missing.db"), "not found");
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }
}
