package dev.gemel.tests.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Input within a limit works, on a new thread's default stack, and input past it gets 54000. */
class LimitsTest {
    private static final String PAST = "54000";

    /** The first value of the last statement, or the SQLState of the failure. */
    private static String outcome(String... statements) throws Exception {
        FutureTask<String> task = new FutureTask<>(() -> {
            try (Connection connection = DriverManager.getConnection("jdbc:gemel::memory:");
                    Statement statement = connection.createStatement()) {
                String value = "";
                for (String sql : statements) {
                    ResultSet rows = statement.execute(sql) ? statement.getResultSet() : null;
                    value = rows != null && rows.next() ? rows.getString(1) : "";
                }
                return value;
            } catch (SQLException e) {
                return e.getSQLState();
            }
        });
        new Thread(task).start();
        return task.get();
    }

    private static String nested(String before, String core, String after, int depth) {
        return before.repeat(depth) + core + after.repeat(depth);
    }

    private static String list(int count, IntFunction<String> item, String separator) {
        return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
    }

    @Test
    void nesting() throws Exception {
        List<List<String>> shapes = List.of(
                List.of("(", ")"),
                List.of("abs(", ")"),
                List.of("+ ", ""),
                List.of("", " * 1"),
                List.of("", " AND 1"),
                List.of("CASE WHEN 1 THEN ", " END"),
                List.of("CAST(", " AS INT)"),
                List.of("1 IN (", ")"),
                List.of("(SELECT ", ")"));
        for (List<String> shape : shapes) {
            assertEquals("1", outcome("SELECT " + nested(shape.get(0), "1", shape.get(1), 990)), shape.toString());
            assertEquals(PAST, outcome("SELECT " + nested(shape.get(0), "1", shape.get(1), 1010)), shape.toString());
            assertEquals(PAST, outcome("SELECT " + nested(shape.get(0), "1", shape.get(1), 100_000)), shape.toString());
        }
        assertEquals("1", outcome(nested("SELECT * FROM (", "SELECT 1", ")", 990)));
        assertEquals(PAST, outcome(nested("SELECT * FROM (", "SELECT 1", ")", 100_000)));
        assertEquals(PAST, outcome(nested("WITH a AS (", "SELECT 1", ") SELECT * FROM a", 100_000)));
    }

    @Test
    void chainsOfCommonTables() throws Exception {
        String doubling =
                list(40, i -> ", c" + (i + 1) + " AS (SELECT a.x + b.x AS x FROM c" + i + " a, c" + i + " b)", "");
        assertEquals(String.valueOf(1L << 40), outcome("WITH c0 AS (SELECT 1 AS x)" + doubling + " SELECT x FROM c40"));
        String chain = list(20_000, i -> ", c" + (i + 1) + " AS (SELECT x FROM c" + i + ")", "");
        assertEquals(PAST, outcome("WITH c0 AS (SELECT 1 AS x)" + chain + " SELECT x FROM c20000"));
    }

    @Test
    void columns() throws Exception {
        assertEquals("0", outcome("SELECT " + list(2000, String::valueOf, ",")));
        assertEquals(PAST, outcome("SELECT " + list(2001, String::valueOf, ",")));
        assertEquals("", outcome("CREATE TABLE t(" + list(2000, i -> "c" + i, ",") + ")", "SELECT * FROM t"));
        assertEquals(PAST, outcome("CREATE TABLE t(" + list(2001, i -> "c" + i, ",") + ")"));
    }

    @Test
    void tablesInAJoin() throws Exception {
        String table = "CREATE TABLE t AS SELECT 7 AS x";
        assertEquals("7", outcome(table, "SELECT * FROM " + list(64, i -> "t t" + i, " NATURAL JOIN ")));
        assertEquals("7", outcome(table, "SELECT * FROM " + list(64, i -> "t t" + i, " NATURAL LEFT JOIN ")));
        assertEquals(PAST, outcome(table, "SELECT * FROM " + list(65, i -> "t t" + i, ",")));
    }

    @Test
    void parameters() throws Exception {
        assertEquals("1", outcome("SELECT ?250000 IS NULL"));
        assertEquals(PAST, outcome("SELECT ?250001"));
        assertEquals(PAST, outcome("SELECT 1 IN (" + list(250_001, i -> "?", ",") + ")"));
    }

    @Test
    void textAndValues() throws Exception {
        assertEquals(PAST, outcome("SELECT 1" + " ".repeat(64 << 20)));
        assertEquals(PAST, outcome("SELECT zeroblob(1000000001)"));
        assertEquals(PAST, outcome("SELECT printf('%.*c', 2000000000, 'x')"));
        assertEquals(PAST, outcome("SELECT replace(hex(zeroblob(100000)), '0', hex(zeroblob(100000)))"));
        assertTrue(outcome("SELECT 99999 IN (" + list(100_000, String::valueOf, ",") + ")")
                .equals("1"));
    }

    @Test
    void triggerDepth() throws Exception {
        IntFunction<String> trigger = depth -> "CREATE TRIGGER g AFTER INSERT ON t WHEN new.n < " + depth
                + " BEGIN INSERT INTO t VALUES(new.n + 1); END";
        String on = "PRAGMA recursive_triggers = on";
        assertEquals(
                "999",
                outcome(
                        on,
                        "CREATE TABLE t(n)",
                        trigger.apply(999),
                        "INSERT INTO t VALUES(1)",
                        "SELECT count(*) FROM t"));
        assertEquals(PAST, outcome(on, "CREATE TABLE t(n)", trigger.apply(1005), "INSERT INTO t VALUES(1)"));
    }
}
