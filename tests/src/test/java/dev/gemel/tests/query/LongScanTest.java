package dev.gemel.tests.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scans that are long enough to test a page of rows at a time, over values of every type and size. */
class LongScanTest {
    private static final int ROWS = 1500;
    private static final String[] COLUMNS = {"t.n", "t.m", "t.r", "t.s", "t.x", "t.late", "t.added", "t.twice", "t.id"};
    private static final String[] COMPARISONS = {"=", "<>", "<", "<=", ">", ">=", "IS", "IS NOT"};
    private static final String[] ARITHMETIC = {"+", "-", "*", "/", "%", "&", "<<"};
    private static final String[] CONSTANTS = {
        "0",
        "3",
        "7",
        "-1",
        "90",
        "70000",
        "2.5",
        "'5'",
        "'ab'",
        "'AB'",
        "x'61'",
        "NULL",
        "9223372036854775807",
        "-9223372036854775808",
        "(SELECT 4)",
        "abs(-6)"
    };
    private static final String[] PIECES = {"a", "b", "A", "ab", "é", " ", "5", "@", "`"};

    private SplittableRandom random;

    @Test
    void answersAreSqlites() throws SQLException {
        long first = Long.getLong("seed", 1);
        int tables = Boolean.getBoolean("gemel.soak") ? 200 : 4;
        System.out.println("LongScanTest seeds " + first + " to " + (first + tables - 1));
        for (long seed = first; seed < first + tables; seed++) {
            random = new SplittableRandom(seed);
            try (Connection sqlite = DriverManager.getConnection("jdbc:sqlite::memory:");
                    Connection gemel = DriverManager.getConnection("jdbc:gemel::memory:")) {
                for (String sql : schema(seed % 2 == 0 ? "WITHOUT ROWID" : "")) {
                    assertEquals(answer(sqlite, sql), answer(gemel, sql), sql);
                }
                for (int i = 0; i < 400; i++) {
                    String sql = statement();
                    assertEquals(answer(sqlite, sql), answer(gemel, sql), "seed " + seed + ": " + sql);
                }
            }
        }
    }

    @Test
    void aRowThatComesToMatchUnderAnOpenResultIsRead() throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:gemel::memory:");
                Statement read = connection.createStatement();
                PreparedStatement write = prepareAfter(
                        connection,
                        "CREATE TABLE t(id INTEGER PRIMARY KEY, a); INSERT INTO t SELECT value, value = 100 FROM"
                                + " generate_series(1, 3000)",
                        "UPDATE t SET a = 1 WHERE id = ?");
                ResultSet rows = read.executeQuery("SELECT id FROM t WHERE a = 1")) {
            for (int id = 100; id <= 3000; id += 25) {
                assertTrue(rows.next());
                assertEquals(id, rows.getInt(1));
                connection.setAutoCommit(id < 1500);
                write.setInt(1, id + 25);
                write.executeUpdate();
            }
            assertFalse(rows.next());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"btree", "blind"})
    void anErrorInAnEarlierConditionIsNotHidden(String mode) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:gemel::memory:?write_mode=" + mode)) {
            answer(
                    connection,
                    "CREATE TABLE t AS SELECT value AS a, iif(value = 777, '{', 1) AS j FROM generate_series(1, 999)");
            assertEquals(List.of("error"), answer(connection, "SELECT a FROM t WHERE json(j) = '1' AND a < 3"));
            assertEquals(
                    List.of("error"), answer(connection, "SELECT a FROM t WHERE json(j) = '1' ORDER BY a LIMIT 1"));
            assertEquals(List.of("1|"), answer(connection, "SELECT a FROM t WHERE a < 2 AND json(j) = '1'"));
        }
    }

    private static PreparedStatement prepareAfter(Connection connection, String setUp, String sql) throws SQLException {
        answer(connection, setUp);
        return connection.prepareStatement(sql);
    }

    private List<String> schema(String option) {
        List<String> statements = new ArrayList<>(List.of(
                "CREATE TABLE t(id INTEGER PRIMARY KEY, n INT, m INT, r REAL, s TEXT COLLATE NOCASE, x, late, twice AS"
                        + " (n * 2)) " + option,
                "CREATE TABLE o(k, v)",
                "INSERT INTO o VALUES (1, 3), (2, NULL), (3, 'ab'), (4, 50.5)"));
        for (int id = 0; id < ROWS; id++) {
            if (id == ROWS / 2) {
                statements.add("ALTER TABLE t ADD COLUMN added DEFAULT 3");
            }
            statements.add("INSERT INTO t(id, n, m, r, s, x, late) VALUES (" + id + ", " + random.nextInt(-5, 100)
                    + ", " + value() + ", " + value() + ", " + text() + ", " + value() + ", " + random.nextInt(100_000)
                    + ")");
        }
        statements.add("UPDATE t SET added = id % 9 WHERE id % 3 = 0");
        return statements;
    }

    private String value() {
        return switch (random.nextInt(12)) {
            case 0 -> pick(CONSTANTS);
            case 1 -> text();
            case 2 -> random.nextInt(400) / 4.0 + "";
            case 3 -> (random.nextLong() >> random.nextInt(64)) + "";
            default -> random.nextInt(100) + "";
        };
    }

    private String text() {
        StringBuilder text = new StringBuilder();
        for (int i = random.nextInt(100) == 0 ? random.nextInt(4000) : random.nextInt(25); i > 0; i--) {
            text.append(pick(PIECES));
        }
        return "'" + text + (random.nextInt(30) == 0 ? "' || char(0) || 'ab'" : "'");
    }

    private String statement() {
        String where = condition(false) + (random.nextBoolean() ? " AND " + condition(false) : "");
        String order = pick(COLUMNS) + pick("", " DESC", " NULLS LAST", " DESC NULLS FIRST", " COLLATE BINARY DESC");
        String limit = " LIMIT " + random.nextInt(1, 30) + " OFFSET " + random.nextInt(3);
        return switch (random.nextInt(8)) {
            case 0 -> "SELECT id FROM t ORDER BY " + order + ", id" + limit;
            case 1 -> "SELECT id FROM t WHERE " + where + " ORDER BY " + order + ", id DESC" + limit;
            case 2 ->
                "SELECT k, count(id), sum(id) FROM o " + pick("CROSS", "LEFT", "FULL") + " JOIN t ON " + condition(true)
                        + " WHERE " + pick("1", where) + " GROUP BY k ORDER BY k";
            case 3 ->
                "SELECT k, id FROM o " + pick("CROSS", "LEFT") + " JOIN t ON " + condition(true) + " ORDER BY " + order
                        + ", k, id" + limit;
            case 4 -> "SELECT count(*), sum(id) FROM t WHERE id BETWEEN 100 AND 900 AND " + where;
            case 5 -> "UPDATE t SET n = (n + 1) % 100 WHERE " + where;
            default -> "SELECT count(*), sum(id) FROM t WHERE " + where;
        };
    }

    private String condition(boolean joined) {
        if (random.nextInt(5) > 0) {
            return operand(1) + " " + pick(COMPARISONS) + " " + (joined ? "o.v" : operand(random.nextInt(-2, 2)));
        }
        StringBuilder pattern = new StringBuilder();
        for (int i = random.nextInt(1, 6); i > 0; i--) {
            pattern.append(pick("%", "%", "%", "_", "")).append(pick(PIECES));
        }
        String like = pattern + pick("%", "%", "");
        return pick("t.s", "t.n", "t.r")
                + (random.nextBoolean()
                        ? " LIKE '" + like
                        : " GLOB '" + like.replace('%', '*').replace("_", "[a-c]"))
                + "'";
    }

    private String operand(int depth) {
        if (depth < 0) {
            return pick(CONSTANTS);
        }
        return depth == 0 || random.nextBoolean()
                ? pick(COLUMNS)
                : "(" + operand(0) + " " + pick(ARITHMETIC) + " " + operand(random.nextInt(-2, 1)) + ")";
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static List<String> answer(Connection connection, String sql) {
        List<String> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement()) {
            if (!statement.execute(sql)) {
                return List.of(sql.startsWith("UPDATE") ? statement.getUpdateCount() + " changed" : "done");
            }
            for (ResultSet result = statement.getResultSet(); result.next(); ) {
                StringBuilder row = new StringBuilder();
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.append(result.getString(i)).append('|');
                }
                rows.add(row.toString());
            }
        } catch (SQLException e) {
            return List.of("error");
        }
        return rows;
    }
}
