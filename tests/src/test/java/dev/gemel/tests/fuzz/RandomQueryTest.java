package dev.gemel.tests.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;

/** Random queries give SQLite's answers, with indexes and with plain scans, in both write modes. */
class RandomQueryTest {
    private static final int QUERIES_PER_SCHEMA = 60;

    private final List<String> faults = new ArrayList<>();
    private int compared;
    private int unsettled;
    private int searches;

    @Test
    void answersAreSqlites() throws SQLException {
        long first = Long.getLong("seed", 1);
        int schemas = Integer.getInteger("schemas", Boolean.getBoolean("gemel.soak") ? 3000 : 40);
        System.out.println("RandomQueryTest seeds " + first + " to " + (first + schemas - 1));
        for (long seed = first; seed < first + schemas && faults.size() < 8; seed++) {
            play(seed);
        }
        assertEquals("", String.join("\n\n", faults));
        assertTrue(unsettled < compared / 50, unsettled + " of " + compared + " had no settled answer");
        assertTrue(searches > compared / 20, searches + " of " + compared + " searched an index");
    }

    private void play(long seed) throws SQLException {
        RandomSql random = new RandomSql(seed);
        try (Connection sqlite = DriverManager.getConnection("jdbc:sqlite::memory:");
                Connection btree = DriverManager.getConnection("jdbc:gemel::memory:");
                Connection blind = DriverManager.getConnection("jdbc:gemel::memory:?write_mode=blind")) {
            List<String> schema = random.schema();
            for (String sql : schema) {
                List<String> expected = answer(sqlite, sql);
                assertEquals(expected, answer(btree, sql), sql);
                assertEquals(expected, answer(blind, sql), sql);
            }
            answer(sqlite, "PRAGMA automatic_index = off");
            for (int i = 0; i < QUERIES_PER_SCHEMA; i++) {
                String sql = random.query();
                String scanning = sql.replace(RandomSql.AFTER_TABLE, " NOT INDEXED");
                List<String> expected = answer(sqlite, scanning);
                List<String> plain = answer(btree, scanning);
                // Where SQLite's own plans disagree, only Gemel's must agree with each other.
                boolean settled = expected.equals(answer(sqlite, sql));
                unsettled += settled ? 0 : 1;
                compared++;
                searches += answer(btree, "EXPLAIN QUERY PLAN " + sql)
                                .toString()
                                .matches(".*SEARCH \\w+ USING (COVERING )?INDEX.*")
                        ? 1
                        : 0;
                for (List<String> actual : List.of(plain, answer(btree, sql), answer(blind, sql))) {
                    if (!actual.equals(settled ? expected : plain)) {
                        faults.add("seed " + seed + ": " + sql + "\nexpected " + expected + "\ngot      " + actual
                                + "\nafter "
                                + schema.stream()
                                        .filter(each -> each.startsWith("CREATE"))
                                        .toList());
                        break;
                    }
                }
            }
        }
    }

    private static List<String> answer(Connection connection, String sql) {
        List<String> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement()) {
            ResultSet result = statement.execute(sql) ? statement.getResultSet() : null;
            while (result != null && result.next()) {
                StringJoiner row = new StringJoiner("|");
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    Object value = result.getObject(i);
                    row.add(
                            value instanceof byte[] blob
                                    ? "x" + HexFormat.of().formatHex(blob)
                                    : value instanceof String
                                            ? "'" + value
                                            : value instanceof Double real
                                                    ? String.valueOf(real + 0.0)
                                                    : String.valueOf(value));
                }
                rows.add(row.toString());
            }
        } catch (SQLException e) {
            return List.of("error");
        }
        if (!sql.startsWith("SELECT CASE typeof")) {
            Collections.sort(rows);
        }
        return rows;
    }
}
