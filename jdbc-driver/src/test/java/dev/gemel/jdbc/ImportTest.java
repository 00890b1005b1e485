package dev.gemel.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gemel.jdbc.transfer.CopyListener;
import dev.gemel.jdbc.transfer.Transfer;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class ImportTest extends OnDisk {
    private static final String SCHEMA = """
            CREATE TABLE plain(v, [a "b"] TEXT UNIQUE, r REAL);
            INSERT INTO plain(rowid, v, r) VALUES (-5, 1, 2), (7, 1.0, 1e999), (9, '', -0.0), (10, x'', 0.1), (11, NULL, NULL),
                (12, 'a' || char(0) || 'b', 1), (13, 'né 😀 \uFFFD', 1), (14, zeroblob(70000), 1), (9223372036854775807, -1 << 63, 1);
            CREATE TABLE counted(id INTEGER PRIMARY KEY AUTOINCREMENT, n CHECK (n > 0), twice AS (2 * n) STORED, half AS (n / 2));
            INSERT INTO counted(n) VALUES (1), (2), (3);
            DELETE FROM counted WHERE id = 3;
            ALTER TABLE counted ADD COLUMN later TEXT DEFAULT 'old';
            CREATE TABLE keyed(k TEXT, n, v, PRIMARY KEY (k DESC, n)) WITHOUT ROWID;
            INSERT INTO keyed VALUES ('a', 1, 1), ('Ā', 2.0, 2), ('ÿ', 'x', 3), ('😀', 1, 4), ('\uFF21', 1, 5);
            CREATE TABLE shadowed(rowid, _rowid_, oid);
            INSERT INTO shadowed VALUES (3, 2, 1), (3, 2, 1);
            CREATE TABLE child(parent REFERENCES counted ON DELETE CASCADE, name TEXT PRIMARY KEY COLLATE NOCASE);
            INSERT INTO child VALUES (1, 'B'), (99, 'a');
            CREATE INDEX partial ON keyed(v + 1) WHERE v > 1;
            CREATE VIEW seen AS SELECT * FROM counted;
            CREATE TRIGGER loud AFTER INSERT ON counted BEGIN INSERT INTO shadowed VALUES (0, 0, 0); END;
            CREATE TRIGGER instead INSTEAD OF DELETE ON seen BEGIN SELECT 1; END;
            ANALYZE;
            PRAGMA user_version = 42;
            PRAGMA application_id = -7;
            """;

    private static final List<String> CONTENT = List.of(
            "SELECT type, name, tbl_name, sql FROM sqlite_master WHERE name NOT LIKE 'sqlite_stat%' ORDER BY name",
            "SELECT rowid, typeof(v), length(v), iif(length(v) > 99, 0, v), r FROM plain",
            "SELECT * FROM seen",
            "SELECT k, quote(n), v FROM keyed ORDER BY v",
            "SELECT * FROM shadowed",
            "SELECT rowid, * FROM child ORDER BY name",
            "SELECT * FROM sqlite_sequence",
            "PRAGMA user_version",
            "PRAGMA application_id",
            "PRAGMA integrity_check");

    private static void assertSameContent(Connection expected, Connection actual) throws SQLException {
        for (String query : CONTENT) {
            assertEquals(answer(expected, query), answer(actual, query), query);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16le", "UTF-16be"})
    void everythingArrivesAndGoesBack(String encoding) throws Exception {
        source("PRAGMA encoding = '" + encoding + "';" + SCHEMA);
        byte[] before = Files.readAllBytes(directory.resolve("app.db"));
        try (Connection gemel = imported("");
                Connection original = sqlite("app.db", "")) {
            assertSameContent(original, gemel);
            assertEquals("integer", answer(gemel, "PRAGMA date_class"));
            run(gemel, "ALTER INDEX partial SET (write_mode = blind); ALTER TABLE keyed SET (write_mode = blind)");
            Transfer.exportSqlite(gemel, file("back.db"), new CopyListener() {});
            try (Connection back = sqlite("back.db", "")) {
                assertSameContent(original, back);
            }
            assertFails(() -> Transfer.exportSqlite(gemel, file("back.db"), new CopyListener() {}), "already exists");
            assertEquals("4", answer(gemel, "INSERT INTO counted(n) VALUES (5) RETURNING id"));
            assertFails(() -> run(gemel, "INSERT INTO child VALUES (1, 'b')"), "UNIQUE");
        }
        assertArrayEquals(before, Files.readAllBytes(directory.resolve("app.db")));
        assertEquals(List.of("app.db", "app.gemel", "back.db"), files());
    }

    @Test
    void textKeepsBytesThatAreNotUtf8() throws SQLException {
        source(
                "CREATE TABLE t(a, b); INSERT INTO t VALUES (CAST(x'61ff62' AS TEXT), 1.5), (x'ff', CAST(x'eda080' AS TEXT))");
        String query = "SELECT typeof(a), hex(a), typeof(b), hex(b) FROM t";
        String expected = "text|61FF62|real|312E35;blob|FF|text|EDA080";
        try (Connection gemel = imported("")) {
            assertEquals(expected, answer(gemel, query));
            Transfer.exportSqlite(gemel, file("back.db"), new CopyListener() {});
        }
        try (Connection back = sqlite("back.db", "")) {
            assertEquals(expected, answer(back, query));
        }
    }

    @Test
    void commitsInTheLogArriveButOpenTransactionsDoNot() throws Exception {
        try (Connection running = sqlite("live.db", "journal_mode=wal&wal_autocheckpoint=0")) {
            run(running, "CREATE TABLE t(a); INSERT INTO t VALUES (1); BEGIN; INSERT INTO t VALUES (2)");
            try (Connection gemel = gemel("live.gemel", "import_from=" + file("live.db"))) {
                assertEquals("1", answer(gemel, "SELECT * FROM t"));
            }
            // As a crash leaves it.
            Files.copy(directory.resolve("live.db"), directory.resolve("app.db"));
            Files.copy(directory.resolve("live.db-wal"), directory.resolve("app.db-wal"));
        }
        byte[] log = Files.readAllBytes(directory.resolve("app.db-wal"));
        try (Connection gemel = imported("")) {
            assertEquals("1", answer(gemel, "SELECT * FROM t"));
        }
        assertArrayEquals(log, Files.readAllBytes(directory.resolve("app.db-wal")));
    }

    @Test
    void itHappensOnceAndOnlyIfThereIsASource() throws Exception {
        try (Connection fresh = gemel("new.gemel", "import_from=" + file("app.db"))) {
            assertTrue(fresh.getWarnings().getMessage().contains("does not exist"));
        }
        source("CREATE TABLE t(a); INSERT INTO t VALUES (1)");
        Files.createFile(directory.resolve("app.gemel"));
        try (Connection first = imported("")) {
            run(first, "INSERT INTO t VALUES (2)");
        }
        try (Connection second = imported("read_only=true");
                Connection fresh = gemel("new.gemel", "import_from=" + file("app.db"));
                Connection memory = DriverManager.getConnection("jdbc:gemel::memory:?import_from=" + file("app.db"))) {
            assertEquals("1;2", answer(second, "SELECT * FROM t"));
            assertEquals("", answer(fresh, "SELECT * FROM sqlite_master"));
            assertEquals("1|integer", answer(memory, "SELECT * FROM t, pragma_date_class"));
        }
    }

    @Test
    void whatCannotBeCopiedIsNamedAndLeavesNothing() throws Exception {
        source("CREATE TABLE t(a); CREATE VIRTUAL TABLE places USING rtree(id, low, high)");
        assertFails(() -> imported(""), "places", "virtual table");
        source("""
                DROP TABLE places; CREATE INDEX odd ON t(a); PRAGMA writable_schema = on;
                UPDATE sqlite_master SET sql = 'CREATE INDEX odd ON t(a COLLATE klingon)' WHERE name = 'odd'""");
        assertFails(() -> imported(""), "index odd", "klingon");
        Files.writeString(directory.resolve("app.db"), "PRAGMA foreign_keys=OFF; BEGIN TRANSACTION;");
        assertFails(() -> imported(""), "not a SQLite database");
        assertEquals(List.of("app.db"), files());
    }

    @Test
    void aDamagedSourceLeavesNothing() throws Exception {
        source("""
                CREATE TABLE t(a); WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 3000)
                INSERT INTO t SELECT 'row ' || i FROM n""");
        try (RandomAccessFile source = new RandomAccessFile(file("app.db"), "rw")) {
            source.seek(5 * 4096);
            source.write(new byte[4096]);
        }
        assertFails(() -> imported(""), "table t", "malformed");
        assertEquals(List.of("app.db"), files());
    }

    @Test
    void aSourceWhoseIndexDisagreesFailsTheCheck() throws Exception {
        source("""
                CREATE TABLE t(a, b TEXT); INSERT INTO t VALUES (1, 1), (2, 2); CREATE INDEX few ON t(a) WHERE a > 1;
                PRAGMA writable_schema = on; UPDATE sqlite_master SET sql = 'CREATE INDEX few ON t(a)' WHERE name = 'few'""");
        assertFails(() -> imported(""), "table t", "counts 1 rows and gave 2");
        assertEquals(List.of("app.db"), files());
    }

    @Test
    void theCopyIsAsPrivateAsItsSource() throws Exception {
        assumeTrue(Files.getFileAttributeView(directory, PosixFileAttributeView.class) != null);
        source("CREATE TABLE t(a)");
        Files.setPosixFilePermissions(directory.resolve("app.db"), PosixFilePermissions.fromString("r--r-----"));
        imported("").close();
        assertEquals(
                "rw-r-----",
                PosixFilePermissions.toString(Files.getPosixFilePermissions(directory.resolve("app.gemel"))));
    }

    /** Imports in another process, and stops after the first table until it is killed. */
    static final class Stalling {
        private Stalling() {}

        public static void main(String[] arguments) throws SQLException {
            Transfer.importSqlite(arguments[0], arguments[1], List.of(), new CopyListener() {
                @Override
                public void copied(String table, long rows) {
                    System.out.println("stalled");
                    try {
                        System.exit(System.in.read());
                    } catch (IOException e) {
                        System.exit(1);
                    }
                }
            });
        }
    }

    @Test
    void connectionsWaitForAnotherProcessAndTakeOverWhenItIsKilled() throws Exception {
        source(SCHEMA);
        Process other = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Dorg.sqlite.tmpdir=" + Files.createDirectory(directory.resolve("native")),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Stalling.class.getName(),
                        file("app.db"),
                        file("app.gemel"))
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        ExecutorService pool = Executors.newFixedThreadPool(4);
        try {
            assertEquals("stalled", other.inputReader().readLine());
            Callable<String> opening = () -> {
                try (Connection gemel = imported("")) {
                    return answer(gemel, "INSERT INTO counted(n) VALUES (1) RETURNING id");
                }
            };
            List<Future<String>> ids =
                    Collections.nCopies(4, opening).stream().map(pool::submit).toList();
            Thread.sleep(100);
            assertFalse(Files.exists(directory.resolve("app.gemel")));
            other.destroyForcibly().waitFor();
            int sum = 0;
            for (Future<String> id : ids) {
                sum += Integer.parseInt(id.get());
            }
            assertEquals(4 + 5 + 6 + 7, sum);
        } finally {
            other.destroyForcibly();
            pool.shutdownNow();
        }
        assertEquals(List.of("app.db", "app.gemel", "native"), files());
    }

    @Test
    void backupAndRestoreAreCommandsAsInSqliteJdbc() throws Exception {
        source(SCHEMA);
        try (Connection memory = DriverManager.getConnection("jdbc:gemel::memory:?foreign_keys=on");
                Connection original = sqlite("app.db", "")) {
            run(memory, "CREATE TABLE old(id INTEGER PRIMARY KEY AUTOINCREMENT); INSERT INTO old VALUES (8)");
            run(memory, "restore from " + file("app.db"));
            assertSameContent(original, memory);
            run(memory, "BACKUP main TO '" + file("a copy") + "'");
            run(memory, "DELETE FROM counted; PRAGMA date_class = real");
            assertEquals("a", answer(memory, "SELECT name FROM child"));
            try (Connection copy = gemel("a copy", "")) {
                assertSameContent(original, copy);
                memory.setAutoCommit(false);
                assertEquals("0", answer(memory, "SELECT count(*) FROM counted"));
                run(memory, "backup to \"" + file("later") + "\"");
                assertFails(() -> run(memory, "restore from '" + file("a copy") + "'"), "within a transaction");
                memory.commit();
                run(memory, "restore from '" + file("a copy") + "'");
                memory.setAutoCommit(true);
                assertSameContent(original, memory);
                assertEquals("integer", answer(memory, "PRAGMA date_class"));

                run(memory, "DELETE FROM keyed");
                run(memory, "backup to '" + file("a copy") + "'");
                assertSameContent(memory, copy);
            }
            assertFails(() -> run(memory, "backup to " + file("app.db")), "is a SQLite file");
            assertFails(() -> run(memory, "restore from " + file("missing")), "missing");
            source("CREATE VIRTUAL TABLE places USING rtree(id, low, high)");
            assertFails(() -> run(memory, "restore from " + file("app.db")), "places");
            assertEquals(
                    "2|0|1",
                    answer(
                            memory,
                            "SELECT count(*), (SELECT count(*) FROM keyed), foreign_keys FROM seen, pragma_foreign_keys"));
        }
    }
}
