package dev.gemel.tests.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.tests.beyond.Sql;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExplainAnalyzeTest {
    private static final int DETAIL = 2;
    private static final int ESTIMATED_ROWS = 3;
    private static final int ROWS = 4;
    private static final int ENTRIES = 5;
    private static final int MILLIS = 6;

    private Sql sql;

    @BeforeEach
    void load() throws SQLException {
        sql = new Sql("jdbc:gemel::memory:");
        sql.run("CREATE TABLE t(id INTEGER PRIMARY KEY, g INT);"
                + "INSERT INTO t SELECT value, value % 10 FROM generate_series(1, 40000)");
    }

    @AfterEach
    void close() throws SQLException {
        sql.close();
    }

    private List<String[]> analyze(String statement) throws SQLException {
        return sql.rows("EXPLAIN ANALYZE " + statement).stream()
                .map(row -> row.split("\\|", -1))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void eachOperatorHasItsRowsAndTime(int threads) throws SQLException {
        sql.run("PRAGMA threads = " + threads);
        List<String[]> lines = analyze("SELECT g, sum(id) FROM t WHERE g < 5 GROUP BY g ORDER BY 2");
        assertEquals(
                List.of("USE SORTER FOR ORDER BY 5", "USE HASH TABLE FOR GROUP BY 5", "SCAN t 20000"),
                lines.stream().map(line -> line[DETAIL] + " " + line[ROWS]).toList());
        String[] scan = lines.get(2);
        assertEquals("40000", scan[ENTRIES]);
        assertEquals(20_000, Double.parseDouble(scan[ESTIMATED_ROWS]), 8000);
        for (String[] line : lines) {
            assertTrue(Double.parseDouble(line[MILLIS]) > 0, line[DETAIL]);
        }
    }

    @Test
    void aWriteIsCarriedOutOrFailsWhole() throws SQLException {
        assertTrue(analyze("DELETE FROM t WHERE id > 100").stream().anyMatch(line -> line[ROWS].equals("39900")));
        assertThrows(SQLException.class, () -> analyze("INSERT INTO t SELECT 300 - 2 * id, g FROM t"));
        assertEquals("100", sql.text("SELECT count(*) FROM t"));
    }
}
