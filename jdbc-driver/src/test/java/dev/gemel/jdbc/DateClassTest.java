package dev.gemel.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlite.SQLiteConfig;

final class DateClassTest extends OnDisk {
    private static final Timestamp IN_2020 = Timestamp.from(Instant.parse("2020-01-01T00:00:00Z"));

    /** As the dump of a database that sqlite-jdbc wrote in 2024 loads. */
    private static final String DUMP = """
            CREATE TABLE t(id INTEGER PRIMARY KEY, at TIMESTAMP, plain INTEGER, digits TEXT, fresh TIMESTAMP DEFAULT 0);
            INSERT INTO t(at, plain, digits) VALUES (NULL, NULL, NULL), (1709632800000, 1709632800, 1709632800000);
            CREATE VIEW v AS SELECT id, at AS moment FROM t;
            """;

    @Test
    void anImportedDatabaseKeepsItsRowsAndDecimals() throws SQLException {
        source(DUMP + "CREATE TABLE prices(p TEXT); INSERT INTO prices VALUES ('20.50')");
        try (Connection gemel = imported("")) {
            assertEquals("0", answer(gemel, "DELETE FROM t WHERE at < ?", IN_2020));
            assertEquals("2", answer(gemel, "SELECT id FROM t WHERE at > ?", IN_2020));
            assertEquals("20.50", answer(gemel, "SELECT p FROM prices WHERE p = ?", new BigDecimal("20.50")));
            assertEquals(
                    "100.00", answer(gemel, "INSERT INTO prices VALUES (?) RETURNING p", new BigDecimal("100.00")));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "DELETE FROM t WHERE at < ?",
                "DELETE FROM t WHERE ? > plain",
                "DELETE FROM t WHERE digits < ?",
                "DELETE FROM t WHERE id IN (SELECT id FROM v WHERE moment < ?)",
                "WITH t(cut) AS (SELECT ?) DELETE FROM t WHERE coalesce(at, 0) < (SELECT cut FROM t)",
                "SELECT * FROM t WHERE at BETWEEN 0 AND ?",
                "SELECT * FROM t WHERE ? IN (at, 1)",
                "SELECT * FROM t WHERE (at, id) < (?, 5)",
                "SELECT id FROM t GROUP BY id HAVING max(at) < ?",
                "SELECT * FROM (SELECT lag(at) OVER () AS p FROM t UNION SELECT NULL) WHERE p < ?",
                "SELECT (SELECT count(*) WHERE t.at < ?) FROM t",
                "SELECT CASE at WHEN ? THEN 1 END FROM t",
                "SELECT max(at, ?) FROM t",
                "INSERT INTO t(at) VALUES (NULL), (?)",
                "INSERT INTO t SELECT NULL, NULL, ?, NULL, NULL",
                "INSERT INTO t(id) VALUES (1) ON CONFLICT DO UPDATE SET at = ? WHERE excluded.id > 0",
                "UPDATE t AS x SET (fresh, at) = (NULL, ?) FROM v WHERE v.id = x.id",
                "UPDATE t SET (fresh, at) = (SELECT NULL, ?)",
                "SELECT 1; UPDATE t SET at = ?"
            })
    void aDateNeverMeetsNumbersAsText(String sql) throws SQLException {
        try (Connection gemel = DriverManager.getConnection("jdbc:gemel::memory:")) {
            run(gemel, DUMP);
            assertFails(() -> answer(gemel, sql, IN_2020), "date_class", "t.");
            assertFails(() -> answer(gemel, sql, LocalDate.EPOCH), "date_class");
            run(gemel, "PRAGMA date_class = integer");
            answer(gemel, sql, IN_2020);
        }
    }

    @Test
    void textDatesGoOnWorkingBesideNumbers() throws SQLException {
        try (Connection gemel = gemel("db", "")) {
            run(gemel, DUMP + "CREATE TABLE settings(value); INSERT INTO settings VALUES (123456789), ('on')");
            assertEquals("2", answer(gemel, "UPDATE t SET fresh = ?1 WHERE fresh < ?1", IN_2020));
            assertEquals("2", answer(gemel, "SELECT id FROM t WHERE at > 1000 * unixepoch(?)", IN_2020));
            assertEquals("2", answer(gemel, "SELECT id FROM t WHERE datetime(plain, 'unixepoch') > ?", IN_2020));
            assertEquals("1", answer(gemel, "INSERT INTO settings VALUES (?)", IN_2020));
            run(gemel, "PRAGMA date_class = utc_text");
            assertEquals("2", answer(gemel, "SELECT id FROM t WHERE at < ?", IN_2020));
        }
    }

    @Test
    void numbersThatComeLaterOrLieDeepAreFound() throws SQLException {
        try (Connection gemel = gemel("db", "");
                Connection loader = gemel("db", "")) {
            run(gemel, "CREATE TABLE t(at DATETIME)");
            PreparedStatement purge = gemel.prepareStatement("DELETE FROM t WHERE at < ?");
            purge.setTimestamp(1, IN_2020);
            assertEquals(0, purge.executeUpdate());
            run(loader, "INSERT INTO t SELECT iif(value = 60000, 2460374.5, NULL) FROM generate_series(1, 120000)");
            assertFails(() -> purge.setTimestamp(1, IN_2020), "t.at");
        }
    }

    @Test
    void numbersAreFoundInAnAttachedDatabaseAndInLongLists() throws SQLException {
        try (Connection dumped = gemel("dumped", "");
                Connection gemel = gemel("db", "")) {
            run(dumped, DUMP);
            run(gemel, "ATTACH '" + file("dumped") + "' AS aux");
            assertFails(() -> answer(gemel, "DELETE FROM aux.t WHERE at < ?", IN_2020), "t.at");
            String insert = "INSERT INTO t(fresh, at) VALUES " + "(?, ?), (NULL * ?, NULL), ".repeat(100) + "(?, ?)";
            Object[] values = new Object[302];
            values[300] = IN_2020;
            assertEquals("201", answer(gemel, insert, values));
            values[301] = IN_2020;
            assertFails(() -> answer(gemel, insert, values), "t.at");
        }
    }

    @Test
    void bindingADateNeitherLocksNorFixesTheSnapshot() throws SQLException {
        try (Connection gemel = gemel("db", "transaction_mode=immediate");
                Connection other = gemel("db", "busy_timeout=0")) {
            run(gemel, "CREATE TABLE t(at DATETIME)");
            gemel.setAutoCommit(false);
            PreparedStatement count = gemel.prepareStatement("SELECT count(*) FROM t WHERE at = ?");
            count.setTimestamp(1, IN_2020);
            answer(other, "INSERT INTO t VALUES (?)", IN_2020);
            assertEquals("1", InMemory.render(count.executeQuery()));
        }
    }

    @Test
    void settingsAreStoredAndAllConnectionsFollowThem() throws SQLException {
        livingIn("UTC");
        try (Connection first = gemel("db", "");
                Connection second = gemel("db", "date_class=INTEGER&date_precision=seconds")) {
            assertEquals("1577836800", answer(first, "SELECT ?", IN_2020));
            assertFails(() -> gemel("db", "date_class=text"), "date_class is integer", "PRAGMA");
            assertFails(() -> gemel("db", "date_precision=milliseconds"), "date_precision is seconds");
            gemel("db", "date_class=integer").close();
            run(second, "PRAGMA date_class = text; PRAGMA date_string_format = 'yyyy/MM'");
            assertEquals("2020/01", answer(first, "SELECT ?", IN_2020));
            run(first, "BEGIN; PRAGMA date_string_format = 'MM'");
            assertEquals("01", answer(first, "SELECT ?", IN_2020));
            run(first, "ROLLBACK; PRAGMA date_string_format = 'yy'; VACUUM; VACUUM INTO '" + file("copy") + "'");
            assertFails(() -> run(first, "PRAGMA date_string_format = 'qq'"), "bad value");
            assertFails(() -> run(first, "PRAGMA date_class = 'blob'"), "utc_text, integer, text, real");
        }
        try (Connection copy = gemel("copy", "")) {
            assertEquals("20", answer(copy, "SELECT ?", IN_2020));
            assertEquals("ok", answer(copy, "PRAGMA integrity_check"));
        }
    }

    @Test
    void propertiesApplyToANewDatabaseAndElseWarn() throws SQLException {
        Properties properties = new SQLiteConfig().toProperties();
        try (Connection fresh = DriverManager.getConnection("jdbc:gemel:" + file("new"), properties)) {
            assertEquals("1577836800000", answer(fresh, "SELECT ?", IN_2020));
            assertNull(fresh.getWarnings());
        }
        try (Connection old = gemel("old", "")) {
            run(old, "CREATE TABLE t(a)");
        }
        try (Connection old = DriverManager.getConnection("jdbc:gemel:" + file("old"), properties);
                Connection reading = gemel("old", "read_only=true&date_class=real")) {
            assertEquals("2020-01-01 00:00:00", answer(old, "SELECT ?", IN_2020));
            assertTrue(old.getWarnings().getMessage().contains("date_class is utc_text"));
            assertEquals("2458849.5", answer(reading, "SELECT ?", IN_2020));
        }
    }

    private static ResultSet stored(Connection connection, Object value) throws SQLException {
        PreparedStatement select = connection.prepareStatement("SELECT ?");
        select.setObject(1, value);
        ResultSet row = select.executeQuery();
        assertTrue(row.next());
        return row;
    }

    @ParameterizedTest
    @ValueSource(strings = {"America/Sao_Paulo", "Asia/Tokyo", "UTC"})
    void utcTextKeepsTheLocalDayAndTheEndsOfTime(String zone) throws SQLException {
        livingIn(zone);
        try (Connection gemel = DriverManager.getConnection("jdbc:gemel::memory:")) {
            for (String day : List.of("2024-03-05", "1000-01-01", "9999-12-31")) {
                assertEquals(
                        Timestamp.valueOf(day + " 00:00:00"),
                        stored(gemel, Date.valueOf(day)).getTimestamp(1));
                for (String time : List.of("00:00:00", "21:00:00", "23:59:59")) {
                    Timestamp timestamp = Timestamp.valueOf(day + " " + time);
                    assertEquals(timestamp, stored(gemel, timestamp).getTimestamp(1));
                    assertEquals(Date.valueOf(day), stored(gemel, timestamp).getDate(1));
                    assertEquals(Time.valueOf(time), stored(gemel, timestamp).getTime(1));
                }
            }
            assertNull(stored(gemel, "").getDate(1));
            assertFails(() -> stored(gemel, Date.valueOf("1500-02-29")), "SQL's calendar");
            assertEquals(
                    Instant.parse("+10000-01-01T02:59:59Z"),
                    stored(gemel, "+10000-01-01 02:59:59").getObject(1, Instant.class));
            List<Object> ascending = List.of(
                    Instant.MIN,
                    LocalDate.MIN,
                    LocalDateTime.MIN,
                    new Timestamp(Long.MIN_VALUE),
                    LocalDate.of(-10_000, 1, 1),
                    Date.valueOf(LocalDate.of(-10_000, 2, 1)),
                    LocalDate.of(-1, 1, 1),
                    Timestamp.valueOf("0001-01-01 00:00:00"),
                    IN_2020,
                    Timestamp.valueOf("9999-12-31 23:59:59"),
                    LocalDate.of(10_001, 1, 1),
                    new Timestamp(Long.MAX_VALUE),
                    LocalDate.MAX,
                    LocalDateTime.MAX,
                    Instant.MAX);
            for (int i = 0; i < ascending.size(); i++) {
                Object value = ascending.get(i);
                assertEquals(value, stored(gemel, value).getObject(1, value.getClass()));
                assertEquals("1", answer(gemel, "SELECT ? < ?", i == 0 ? "" : ascending.get(i - 1), value), "" + value);
            }
        }
    }

    @Test
    void aWideDecimalComparesAsANumberAndIsStoredWhole() throws SQLException {
        BigDecimal third = new BigDecimal("0.33333333333333333333");
        try (Connection gemel = DriverManager.getConnection("jdbc:gemel::memory:")) {
            run(gemel, "CREATE TABLE t(v, exact TEXT, any); INSERT INTO t(v) VALUES (5)");
            assertEquals("1", answer(gemel, "UPDATE t SET exact = ?1, any = ?1 WHERE v * 1 > ?2", third, third));
            for (String truth : List.of(
                    "sum(v) > ?",
                    "v > ?",
                    "? BETWEEN 0 AND 1",
                    "min(v, ?) < 1",
                    "exact = ?",
                    "any = ?",
                    "? IN (any)",
                    "coalesce(exact, '') = ?",
                    "v / 15.0 IN (?)")) {
                assertEquals("1", answer(gemel, "SELECT " + truth + " FROM t", third), truth);
            }
            assertEquals(third + "|" + third, answer(gemel, "SELECT exact, any FROM t"));
        }
    }
}
