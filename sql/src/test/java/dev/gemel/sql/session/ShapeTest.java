package dev.gemel.sql.session;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.gemel.sql.value.Value;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

final class ShapeTest {
    private final Shape shape = new Shape();

    private String lifted(String sql) {
        return shape.scan(sql, 0, true) ? shape.liftedText().replace("? ", "?") : null;
    }

    @Test
    void liftsComparisonsAssignmentsAndValues() {
        assertEquals(
                "SELECT a = 1 FROM t WHERE a = ? AND b BETWEEN ? AND ? AND 4 LIMIT 5",
                lifted("SELECT a = 1 FROM t WHERE a = -1 AND b BETWEEN 2.5 AND 'it''s;' AND 4 LIMIT 5; rest"));
        Value[] values = Value.array(3);
        shape.bind(values);
        assertEquals(
                List.of(-1L, 2.5, "it's;"),
                Arrays.stream(values).map(Value::toObject).toList());
        assertEquals(
                "INSERT /*+ BLIND */ INTO t VALUES (?, 2 + 3, x'00', f(4)), (?, 0x10, 1e3, NULL)",
                lifted("INSERT /*+ BLIND */ INTO t VALUES (1, 2 + 3, x'00', f(4)), ('a', 0x10, 1e3, NULL)"));
        assertEquals(
                "UPDATE t SET a = ? WHERE b = 't'.c RETURNING a = 1",
                lifted("UPDATE t SET a = 1 WHERE b = 't'.c RETURNING a = 1"));
    }

    @Test
    void leavesWhatAParameterWouldChange() {
        assertNull(lifted("SELECT (SELECT 1 FROM t WHERE a = 1) FROM t GROUP BY a = 2 HAVING a = 2 ORDER BY 1"));
        assertNull(lifted("SELECT * FROM t WHERE a LIKE 'x%' AND b = -9223372036854775808"));
        assertNull(lifted("SELECT * FROM t WHERE a = 1 AND b = :b"));
        assertNull(lifted("SELECT * FROM t WHERE a = 'unclosed"));
        assertNull(lifted("CREATE INDEX i ON t(a) WHERE a = 1"));
        assertFalse(shape.scan("SELECT * FROM t WHERE a = 1", 0, false));
    }
}
