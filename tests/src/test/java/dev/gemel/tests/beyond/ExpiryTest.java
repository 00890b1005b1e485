package dev.gemel.tests.beyond;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.sql.user.UserDefinitions;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpiryTest {
    private static final String EXPIRING = " WITH (expire_column = seen)";

    /** Of ten expired rows in each table, something holds the third. */
    private static final String HELD = """
            CREATE TABLE by_key(id INTEGER PRIMARY KEY, seen) WITH (expire_column = seen);
            CREATE TABLE by_deferred(id TEXT PRIMARY KEY, seen) WITHOUT ROWID WITH (expire_column = seen);
            CREATE TABLE by_trigger(id, seen) WITH (expire_column = seen, write_mode = blind);
            CREATE TABLE holder(a REFERENCES by_key, b REFERENCES by_deferred DEFERRABLE INITIALLY DEFERRED);
            CREATE TABLE log(id);
            CREATE TRIGGER holding BEFORE DELETE ON by_trigger BEGIN
                INSERT INTO log VALUES (old.id);
                SELECT RAISE(ROLLBACK, 'needed') WHERE old.id = 3;
            END;
            BEGIN;
            INSERT INTO by_key SELECT value, 1 FROM generate_series(1, 10);
            INSERT INTO by_deferred SELECT * FROM by_key;
            INSERT INTO by_trigger SELECT * FROM by_key;
            INSERT INTO holder VALUES (3, '3');
            COMMIT""";

    private static final String LEFT = "SELECT id FROM by_key UNION ALL SELECT id FROM by_deferred"
            + " UNION ALL SELECT id FROM by_trigger UNION ALL SELECT count(*) FROM log";

    @TempDir
    Path directory;

    private final Logger logger = Logger.getLogger("dev.gemel");
    private final List<String> logged = new CopyOnWriteArrayList<>();

    @BeforeEach
    void catchTheLog() {
        logger.setFilter(record -> !logged.add(record.getMessage()));
    }

    @AfterEach
    void freeTheLog() {
        logger.setFilter(null);
    }

    private Sql open(String keys) throws SQLException {
        return new Sql("jdbc:gemel:" + directory.resolve("db") + "?synchronous=off&foreign_keys=on" + keys);
    }

    private static void await(Sql sql, String query, String expected) throws Exception {
        for (int polls = 0; polls < 3000 && !sql.text(query).equals(expected); polls++) {
            Thread.sleep(20);
        }
        assertEquals(expected, sql.text(query));
    }

    @Test
    void aHeldRowStopsNoOtherAndIsReportedUntilItGoes() throws Exception {
        try (Sql sql = open("")) {
            sql.run(HELD);
            await(sql, LEFT, "3,3,3,9");
            await(sql, "SELECT count(*) FROM gemel_background WHERE error LIKE '%1 expired row of %'", "3");
            sql.run("DELETE FROM holder; DROP TABLE by_trigger");
            await(sql, "SELECT count(*) FROM gemel_background", "0");
            assertEquals("", sql.text("SELECT id FROM by_key UNION ALL SELECT id FROM by_deferred"));
            assertTrue(logged.toString().contains("expiry of by_key failed"), logged::toString);
        }
    }

    @Test
    void thePragmaWarnsOfHeldRows() throws SQLException {
        try (Sql sql = open("&background=off");
                Statement statement = sql.connection.createStatement()) {
            sql.run(HELD, "BEGIN");
            statement.execute("PRAGMA expire");
            assertTrue(statement.getWarnings().getMessage().contains("cannot be deleted"));
            sql.run("COMMIT");
            assertEquals("3,3,3,9", sql.text(LEFT));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"value - 1", "value + 1", "value % 50 + 1"})
    void rowsThatHoldOnlyEachOtherGoTogether(String parent) throws SQLException {
        try (Sql sql = open("&background=off")) {
            sql.run(
                    "CREATE TABLE a(id INTEGER PRIMARY KEY, up REFERENCES a, seen)" + EXPIRING,
                    "CREATE TABLE z(id INTEGER PRIMARY KEY, seen)" + EXPIRING,
                    "CREATE TABLE m(z REFERENCES z, seen)" + EXPIRING,
                    "INSERT INTO a SELECT value, nullif(nullif(" + parent + ", 0), 51), 1 FROM generate_series(1, 50)",
                    "INSERT INTO z VALUES (1, 1); INSERT INTO m VALUES (1, 1)",
                    "PRAGMA expire");
            assertEquals("", sql.text("SELECT id FROM a UNION ALL SELECT id FROM z"));
        }
    }

    @Test
    void aTableThatNeedsJavaCodeExpiresAndThatCodeRunsOnOneThreadAtATime() throws Exception {
        AtomicInteger inside = new AtomicInteger();
        AtomicInteger overlaps = new AtomicInteger();
        try (Sql plain = open("");
                Sql sql = open("")) {
            UserDefinitions own = sql.connection.unwrap(UserDefinitions.class);
            own.createCollation("folded", text -> text.toLowerCase(Locale.ROOT).getBytes(StandardCharsets.UTF_8));
            own.createFunction("twice", 1, true, arguments -> {
                overlaps.addAndGet(inside.getAndIncrement());
                LockSupport.parkNanos(1000);
                inside.decrementAndGet();
                return 2 * (Long) arguments[0];
            });
            sql.run(
                    "CREATE TABLE s(name TEXT COLLATE folded PRIMARY KEY, n, seen) WITHOUT ROWID" + EXPIRING,
                    "CREATE INDEX doubled ON s(twice(n))",
                    "INSERT INTO s SELECT 'N' || value, value, iif(value = 7, NULL, 1) FROM generate_series(1, 300)");
            plain.run("SELECT count(*) FROM sqlite_master");
            await(sql, "SELECT sum(twice(n)) FROM s NOT INDEXED", "14");
            assertEquals("ok", sql.text("PRAGMA integrity_check"));
            assertEquals(0, overlaps.get());
        }
    }

    @Test
    void withoutAnIndexTheLiveRowsAreNotReadAgainForEachTransaction() throws Exception {
        AtomicInteger reads = new AtomicInteger();
        try (Sql sql = open("")) {
            sql.connection.unwrap(UserDefinitions.class).createFunction("counted", 1, true, arguments -> {
                reads.addAndGet(arguments[0] == null ? 1 : 0);
                return arguments[0];
            });
            sql.run(
                    "CREATE TABLE s(at, seen AS (counted(at)))",
                    "INSERT INTO s SELECT iif(value <= 100, NULL, 1) FROM generate_series(1, 30100)");
            reads.set(0);
            sql.run("ALTER TABLE s SET (expire_column = seen)");
            await(sql, "SELECT count(*) FROM s", "100");
            assertTrue(reads.get() >= 100 && reads.get() < 1500, reads + " reads of 100 live rows");
        }
    }

    @Test
    void itHasNoThreadOfItsOwnAndKeepsNoFileOpen() throws Exception {
        try (Sql sql = open("")) {
            sql.run("CREATE TABLE s(seen)" + EXPIRING, "INSERT INTO s VALUES (1)");
            await(sql, "SELECT count(*) FROM s", "0");
            assertFalse(Thread.getAllStackTraces().keySet().stream()
                    .anyMatch(thread -> thread.getName().contains("expiry")));
        }
        assertEquals(List.of("db"), List.of(directory.toFile().list()));
    }
}
