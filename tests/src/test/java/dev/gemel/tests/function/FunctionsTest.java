package dev.gemel.tests.function;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.Aggregate;
import dev.gemel.sql.function.CallSite;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.function.registry.Functions;
import dev.gemel.sql.user.UserAggregate;
import dev.gemel.sql.value.Collation;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What cannot be compared with SQLite: limits, refusals, the clock, series and users' functions. */
class FunctionsTest {
    private final Functions functions = new Functions();
    private final Oracle context = new Oracle();

    FunctionsTest() throws SQLException {}

    @AfterEach
    void close() throws SQLException {
        context.close();
    }

    private Object call(String name, Object... args) {
        SqlFunction.OfScalar function = (SqlFunction.OfScalar) functions.resolve(name, args.length);
        return function.instantiate(context.site(args.length))
                .call(Oracle.registers(args))
                .toObject();
    }

    private SqlException failure(String name, Object... args) {
        return assertThrows(SqlException.class, () -> call(name, args));
    }

    @Test
    void mistakesAreNamed() {
        assertEquals("no such function: nope", failure("nope").getMessage());
        assertEquals(
                "wrong number of arguments to function ABS()", failure("ABS").getMessage());
        assertEquals(3L, call("json_error_position", "+."));
        assertEquals("no such function: jsonb_type", failure("jsonb_type", "1").getMessage());
        assertEquals(
                "malformed JSON",
                failure("json", (Object) new byte[] {0x1B, 0x13}).getMessage());
    }

    @Test
    void limitsAreErrors() {
        assertEquals(
                SqlException.Kind.LIMIT, failure("zeroblob", 1_000_000_001L).kind());
        assertEquals(
                SqlException.Kind.LIMIT, failure("printf", "%2000000000d", 1L).kind());
        assertEquals(
                SqlException.Kind.LIMIT, failure("printf", "%.2000000000f", 1.0).kind());
        assertEquals(1L, call("json_valid", "[".repeat(1000) + "]".repeat(1000)));
        assertEquals(0L, call("json_valid", "[".repeat(100_000) + "]".repeat(100_000)));
        assertEquals(
                "JSON nested too deep",
                failure("json_set", "{}", "$" + ".a".repeat(100_000), 1L).getMessage());
    }

    @Test
    void manyWildcardsStillFinish() {
        assertEquals(0L, call("like", "%a".repeat(200) + "b", "a".repeat(2000)));
        assertEquals(1L, call("glob", "*[a]".repeat(200), "a".repeat(2000)));
    }

    @Test
    void theClockIsTheStatementsAndCannotBeStored() {
        assertEquals("2023-11-14 22:13:20", call("current_timestamp"));
        assertEquals(1_700_000_000.123, call("unixepoch", "subsec"));
        CallSite index = new CallSite(context, 1, Collation.BINARY, "an index");
        SqlFunction.OfScalar date = (SqlFunction.OfScalar) functions.resolve("date", 1);
        assertEquals(
                "non-deterministic use of date() in an index",
                assertThrows(SqlException.class, () -> date.instantiate(index).call(Oracle.registers("now")))
                        .getMessage());
    }

    @Test
    void seriesStopAtTheEndsOfTheIntegers() {
        assertEquals(List.of(1L, 3L, 5L), series(1L, 6L, 2L));
        assertEquals(List.of(2L, 1L), series(2L, 1L, -1L));
        assertEquals(List.of(), series(2L, 1L));
        assertEquals(List.of(), series(0L, null));
        assertEquals(
                List.of(Long.MIN_VALUE, -1L, Long.MAX_VALUE - 1),
                series(Long.MIN_VALUE, Long.MAX_VALUE, Long.MAX_VALUE));
    }

    private List<Long> series(Object... args) {
        TableFunction.Cursor cursor = functions.tableFunction("generate_series").newCursor();
        List<Long> values = new ArrayList<>();
        for (cursor.open(Oracle.registers(args)); cursor.next(); ) {
            values.add(cursor.column(0).integer());
        }
        return values;
    }

    @Test
    void usersFunctionsComeFirst() {
        functions.register("Trim", 1, true, args -> ((String) args[0]).length());
        assertEquals(3L, call("trim", " a "));
        assertEquals("a", call("trim", "-a", "-"));
        assertFalse(functions.isBuiltIn("TRIM", 1));
        assertTrue(failure("trim", 1L).getCause() instanceof ClassCastException);
    }

    @Test
    void usersAggregatesKeepGroupsApart() {
        functions.register("product", 1, () -> new UserAggregate() {
            private long product = 1;

            @Override
            public void step(Object[] args) {
                product *= (Long) args[0];
            }

            @Override
            public Object result() {
                return product;
            }
        });
        Aggregate product = ((SqlFunction.OfAggregate) functions.resolve("product", 1)).instantiate(context.site(1));
        product.start(0);
        product.start(1);
        for (int i = 2; i <= 5; i++) {
            product.step(i % 2, Oracle.registers((long) i));
        }
        assertEquals(8, product.result(0).integer());
        assertEquals(15, product.result(1).integer());
    }
}
