package dev.gemel.tests.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.StringJoiner;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The planner finds the plans that keep a query from reading everything, or from going quadratic. */
class PlanTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        SELECT c FROM t WHERE id = ? | SEARCH t USING INTEGER PRIMARY KEY (rowid=?)
        SELECT id FROM t WHERE a = 1 AND b > 2 | SEARCH t USING COVERING INDEX ab (a=? AND b>?)
        SELECT c FROM t WHERE a IN (1, 2) | SEARCH t USING INDEX ab (a=?)
        SELECT v FROM w WHERE p = 1 AND q = ? AND r = ? | SEARCH w USING INDEX sqlite_autoindex_w_1 (p=? AND q=? AND r=?)
        SELECT c FROM t WHERE +a = 1 | SCAN t
        SELECT c FROM t WHERE a = 1 OR id = 2 | MULTI-INDEX OR; SEARCH t USING INDEX ab (a=?); SEARCH t USING INTEGER PRIMARY KEY (rowid=?)
        SELECT c FROM t WHERE name LIKE 'ab%' | SEARCH t USING INDEX n (name>? AND name<?)
        SELECT c FROM t WHERE abs(c) = 3 AND c IS NOT NULL | SEARCH t USING INDEX e (<expr>=?)
        SELECT c FROM t WHERE abs(c) = 3 | SCAN t
        SELECT c FROM t ORDER BY a DESC, b DESC LIMIT 5 | SCAN t USING INDEX ab
        SELECT c FROM t ORDER BY a, b DESC | SCAN t; USE SORTER FOR ORDER BY
        SELECT max(b) FROM t WHERE a = 1 | SEARCH t USING COVERING INDEX ab (a=? AND b>?)
        SELECT a, count(*) FROM t GROUP BY a | SCAN t USING COVERING INDEX ab
        SELECT c, count(*) FROM t GROUP BY c ORDER BY c DESC | SCAN t; USE HASH TABLE FOR GROUP BY
        SELECT c FROM t, u WHERE t.id = u.x AND u.y = 1 | SCAN u; SEARCH t USING INTEGER PRIMARY KEY (rowid=?)
        SELECT c FROM t LEFT JOIN u ON x = c | SCAN t; SEARCH u USING HASH TABLE; SCAN u LEFT-JOIN
        SELECT (SELECT y FROM u WHERE x = c) FROM t | SCAN t; CORRELATED SCALAR SUBQUERY; SEARCH u USING HASH TABLE; SCAN u
        SELECT * FROM (SELECT id AS k, c FROM t) WHERE k = 1 | SEARCH t USING INTEGER PRIMARY KEY (rowid=?)
        SELECT * FROM (SELECT a, sum(b) FROM t GROUP BY a) s WHERE a = 1 | SCAN s; SEARCH t USING COVERING INDEX ab (a=?)
        """)
    void plans(String query, String expected) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:gemel::memory:");
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE t(id INTEGER PRIMARY KEY, a INT, b INT, c INT, name TEXT COLLATE NOCASE);"
                    + " CREATE INDEX ab ON t(a, b); CREATE INDEX n ON t(name);"
                    + " CREATE INDEX e ON t(abs(c)) WHERE c IS NOT NULL; CREATE TABLE u(x INT, y INT);"
                    + " CREATE TABLE w(p, q, r, v, UNIQUE (p, q, r)); CREATE INDEX wide ON w(p, q, v, r)");
            StringJoiner plan = new StringJoiner("; ");
            try (ResultSet lines = statement.executeQuery("EXPLAIN QUERY PLAN " + query)) {
                while (lines.next()) {
                    plan.add(lines.getString("detail"));
                }
            }
            assertEquals(expected, plan.toString());
        }
    }

    private static final String PARTS = "CREATE TABLE part(id INTEGER PRIMARY KEY, kind INT, flag INT);"
            + " CREATE TABLE sale(id INTEGER PRIMARY KEY, part INT, price INT); CREATE INDEX by_part ON sale(part);"
            + " INSERT INTO part SELECT value, value * 7 % 500, value % 2 FROM generate_series(1, 6000);"
            + " INSERT INTO sale SELECT value, value % 6000 + 1, value % 100 FROM generate_series(1, 24000); ANALYZE";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            part = part.id AND kind = 7 AND price % 2 = 0 | SCAN part | 48
            part = part.id AND flag = 1 AND price = 0     | SCAN sale | 240
            (part = part.id AND kind = 7 AND price < 50) OR (part = part.id AND kind = 14 AND price > 0) | SCAN part | 96
            """)
    void aJoinStartsWhereTheDataMakesItsFilterNarrow(String condition, String first, int count) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:gemel::memory:");
                Statement statement = connection.createStatement()) {
            statement.execute(PARTS);
            String query = "SELECT count(*) FROM sale, part WHERE " + condition;
            ResultSet plan = statement.executeQuery("EXPLAIN QUERY PLAN " + query);
            assertTrue(plan.next());
            assertEquals(first, plan.getString("detail"));
            ResultSet answer = statement.executeQuery(query);
            assertTrue(answer.next());
            assertEquals(count, answer.getInt(1));
        }
    }

    /** Each could read a whole table if its parameter let all rows through, as here. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT note FROM t WHERE id > ? ORDER BY id LIMIT 10",
                "SELECT note FROM t WHERE id > ? ORDER BY id, id LIMIT 10",
                "SELECT t.note, u.note FROM t JOIN u ON u.id = t.id WHERE t.id > ? ORDER BY t.id LIMIT 10",
                "SELECT note FROM t WHERE few IN (SELECT ? + 1) ORDER BY code LIMIT 10",
                "SELECT note FROM t WHERE few BETWEEN ? AND 3 AND code + 1 = 8",
                "SELECT * FROM (SELECT id, code FROM t UNION ALL SELECT id, code FROM u) WHERE ? = 0 ORDER BY code + 1 LIMIT 10",
                "SELECT note FROM t WHERE id = ? + 5 AND few = 1 AND code > 0 ORDER BY code LIMIT 10",
                "SELECT * FROM u RIGHT JOIN t USING (id) WHERE ? = 1"
            })
    void aFewRowsTakeAFewEntries(String query) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:gemel::memory:");
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE t(few INT, id INT NOT NULL UNIQUE, code INT, note, PRIMARY KEY (few, id))"
                    + " WITHOUT ROWID; CREATE INDEX t_code ON t(few, code); CREATE INDEX t_next ON t(code + 1, few);"
                    + " CREATE TABLE u(id INTEGER PRIMARY KEY, code INT, note); CREATE INDEX u_next ON u(code + 1);"
                    + " INSERT INTO t SELECT value % 4, value, value * 7 % 2000, 'x' FROM generate_series(1, 6000);"
                    + " INSERT INTO u SELECT id, code, note FROM t; ANALYZE");
            long entries = 0;
            try (PreparedStatement analysis = connection.prepareStatement("EXPLAIN ANALYZE " + query)) {
                analysis.setInt(1, 0);
                for (ResultSet lines = analysis.executeQuery(); lines.next(); ) {
                    entries += lines.getLong("entries");
                }
            }
            assertTrue(entries < 200, entries + " entries");
        }
    }
}
