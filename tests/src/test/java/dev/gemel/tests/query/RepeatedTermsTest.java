package dev.gemel.tests.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.gemel.tests.beyond.Sql;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An index may hold a column twice. One that ends in the rowid's alias does, as every entry ends in the rowid. */
class RepeatedTermsTest {
    private static final List<String> CONDITIONS = List.of(
            "a = 3 AND id = 43",
            "id IS 43",
            "a = 3 AND b = 1",
            "a = 3 AND b > 1",
            "a IS 3 AND b IN (1, 2)",
            "a IN (3, 4) AND b = 1",
            "a IN (3, 4) AND id IN (43, 44, 45)",
            "(a, b) IN (VALUES (3, 1), (4, 2))",
            "(a, b) > (38, 1)",
            "b = 1");

    @ParameterizedTest
    @ValueSource(strings = {"a, id", "a DESC, b, id", "id, id", "a, a, b", "a, a DESC, b, b", "a, b, a"})
    void aSearchFindsWhatAScanDoes(String terms) throws SQLException {
        try (Sql sql = new Sql("jdbc:gemel::memory:")) {
            sql.run(
                    "CREATE TABLE t(id INTEGER PRIMARY KEY, a INT, b INT)",
                    "CREATE INDEX i ON t(" + terms + ")",
                    "INSERT INTO t SELECT value, value % 40, value % 3 FROM generate_series(1, 3000)",
                    "ANALYZE");
            for (String condition : CONDITIONS) {
                String query = "SELECT count(*), sum(id) FROM t %s WHERE " + condition;
                String scanned = sql.text(query.formatted("NOT INDEXED"));
                assertNotEquals('0', scanned.charAt(0), condition);
                assertEquals(scanned, sql.text(query.formatted("INDEXED BY i")), condition);
            }
        }
    }
}
