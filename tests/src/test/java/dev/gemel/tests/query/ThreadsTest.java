package dev.gemel.tests.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.tests.beyond.Sql;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What would depend on how the rows are divided among threads, if nothing saw to it. */
class ThreadsTest {
    private static final int[] WIDTHS = {2, 3, 8};
    private static final List<Sql> DATABASES = new ArrayList<>();

    @BeforeAll
    static void load() throws SQLException {
        for (String mode : List.of("btree", "blind")) {
            Sql sql = new Sql("jdbc:gemel::memory:?write_mode=" + mode);
            DATABASES.add(sql);
            sql.run("""
                    CREATE TABLE t(id INTEGER PRIMARY KEY, g INT, r REAL, mixed, name TEXT COLLATE NOCASE);
                    INSERT INTO t SELECT value, value * 7919 % 1009, (value % 97 - 48) * power(10, value % 23 - 8),
                      iif(value % 3, value % 50, value % 50 * 1.0), iif(value % 7, 'n', 'N') || (value % 100)
                      FROM generate_series(1, 60000);
                    CREATE INDEX by_g ON t(g);
                    CREATE TABLE few(id INTEGER PRIMARY KEY, low INT);
                    INSERT INTO few VALUES (1, 50), (2, 900);
                    ANALYZE""");
        }
    }

    @AfterAll
    static void close() throws SQLException {
        for (Sql sql : DATABASES) {
            sql.close();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT quote(sum(r)), quote(avg(r)), quote(total(mixed)) FROM t",
                "SELECT g, quote(sum(r)), id, group_concat(id) FROM t GROUP BY g",
                "SELECT quote(mixed), name, max(g), id FROM t GROUP BY mixed, name",
                "SELECT quote(min(mixed)), max(name), count(DISTINCT name), quote(sum(DISTINCT mixed)) FROM t",
                "SELECT DISTINCT name, quote(mixed) FROM t",
                "SELECT id FROM t ORDER BY name, mixed",
                "SELECT id FROM t ORDER BY name DESC LIMIT 50 OFFSET 10",
                "SELECT id FROM t WHERE g = 5 AND name LIKE '%1%'",
                "SELECT a.g, group_concat(b.id) FROM t a JOIN t b ON b.g = a.g AND b.id < 1500 GROUP BY a.g",
                "SELECT b.name, group_concat(b.id) FROM few CROSS JOIN t a ON a.g = low CROSS JOIN t b ON b.g = a.id % 1009"
                        + " WHERE low > 100 GROUP BY 1",
                "SELECT name, mixed FROM t UNION SELECT upper(name), mixed + 0.0 FROM t",
                "SELECT sum(iif(id < 30000, 1, -1) * 100000000000000) FROM t"
            })
    void rowsAndTheirOrder(String query) throws SQLException {
        List<String> expected = at(1, DATABASES.get(0)).rows(query);
        assertTrue(expected.size() > 0);
        for (Sql sql : DATABASES) {
            for (int width : WIDTHS) {
                assertEquals(expected, at(width, sql).rows(query), "at " + width);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            sum(CASE id WHEN 29000 THEN json('{') WHEN 31000 THEN abs(-9223372036854775808) END) | malformed JSON
            sum(CASE id WHEN 31000 THEN json('{') WHEN 29000 THEN abs(-9223372036854775808) END) | integer overflow
            sum(iif(id <= 30000, 1, -1) * 400000000000000)                                       | integer overflow
            """)
    void theFirstErrorInTheOrderOfTheRows(String column, String message) throws SQLException {
        for (Sql sql : DATABASES) {
            for (int width : new int[] {1, 2, 8}) {
                Sql wide = at(width, sql);
                SQLException error =
                        assertThrows(SQLException.class, () -> wide.rows("SELECT " + column + " FROM t NOT INDEXED"));
                assertTrue(error.getMessage().contains(message), error.getMessage());
            }
        }
    }

    @Test
    @Timeout(60)
    void aTimeoutStopsEveryThread() throws SQLException {
        Sql sql = at(4, DATABASES.get(0));
        try (Statement statement = sql.connection.createStatement()) {
            statement.setQueryTimeout(1);
            SQLException error = assertThrows(
                    SQLException.class,
                    () -> statement
                            .executeQuery("SELECT sum(a.g * b.g * c.g) FROM t a, t b, t c")
                            .next());
            assertEquals("57014", error.getSQLState());
        }
        assertTrue(Thread.getAllStackTraces().entrySet().stream()
                .filter(thread -> thread.getKey().getName().equals("gemel-query"))
                .flatMap(thread -> List.of(thread.getValue()).stream())
                .noneMatch(frame -> frame.getMethodName().equals("process")));
        assertEquals("60000", sql.text("SELECT count(g) FROM t"));
    }

    private static Sql at(int threads, Sql sql) throws SQLException {
        sql.run("PRAGMA threads = " + threads);
        return sql;
    }
}
