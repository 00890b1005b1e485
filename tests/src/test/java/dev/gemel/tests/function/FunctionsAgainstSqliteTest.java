package dev.gemel.tests.function;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.sql.function.Aggregate;
import dev.gemel.sql.function.Scalar;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.function.registry.Functions;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Calls functions with random arguments here and in SQLite. A signature is a name and its {@link RandomArguments}. */
class FunctionsAgainstSqliteTest {
    private static final int ROUNDS =
            Integer.getInteger("gemel.rounds", Boolean.getBoolean("gemel.soak") ? 20_000 : 300);
    private static final int ROWS = 5;

    private final Functions functions = new Functions();
    private final RandomArguments arguments = new RandomArguments(Long.getLong("gemel.seed", 1));
    private final List<String> differences = new ArrayList<>();
    private Oracle oracle;
    private BiPredicate<List<String>, List<String>> same = List::equals;

    private interface Signature {
        void check(String name, String kinds) throws SQLException;
    }

    @BeforeEach
    void open() throws SQLException {
        oracle = new Oracle();
    }

    @AfterEach
    void close() throws SQLException {
        oracle.close();
    }

    @Test
    void coreAndText() throws SQLException {
        check(this::scalar, """
                coalesce:aa iif:aaa iif:nanaa nullif:aa min:aaa max:aaa typeof:a zeroblob:n length:a octet_length:a
                substr:an substr:ann instr:aa lower:a upper:a trim:a trim:at ltrim:at rtrim:at replace:aaa concat:aa
                concat_ws:aaa like:lt like:la like:lte glob:gt char:nn unicode:a hex:a unhex:x unhex:xt quote:a quote:r
                unistr:u unistr_quote:a printf:fa printf:fr printf:fi printf:f""");
    }

    /** These look at eight bytes at a time. */
    @Test
    void longerText() throws SQLException {
        check(
                this::scalar,
                "length:T substr:TN substr:TNN instr:Tt lower:T upper:T trim:T replace:Ttt like:lT glob:gT");
    }

    @Test
    void exactMath() throws SQLException {
        check(
                this::scalar,
                "abs:a round:a round:an round:rn round:hn sign:a ceil:a floor:a trunc:a mod:aa sqrt:a degrees:a radians:a");
    }

    /** C libraries differ among themselves in the last bits of these. */
    @Test
    void transcendentalMath() throws SQLException {
        same = (a, b) ->
                a.equals(b) || Math.abs(Double.parseDouble(a.get(0)) / Double.parseDouble(b.get(0)) - 1) < 1e-15;
        check(this::scalar, """
                exp:a ln:a log:a log:aa log2:a log10:a pow:aa sin:a cos:a tan:a asin:a acos:a atan:a atan2:aa sinh:a
                cosh:a tanh:a asinh:a acosh:a atanh:a""");
    }

    @Test
    void dateAndTime() throws SQLException {
        check(
                this::scalar,
                "date:d datetime:D strftime:sD datetime:w datetime:yzz time:dm datetime:dm datetime:dmm julianday:dmmm unixepoch:dmm strftime:sdm timediff:dd");
    }

    @Test
    void json() throws SQLException {
        check(this::scalar, """
                json:j json:k json_valid:k json_valid:kn json_error_position:j json_pretty:j json_type:jp json_type:jq
                json_array_length:jp json_extract:jp json_extract:jpp ->:jo ->:jn ->>:jp json_quote:v json_array:vv
                json_object:tv json_set:jpvpv json_insert:jpv json_replace:jpv json_array_insert:jpv json_remove:jpp
                json_patch:jj""");
    }

    @Test
    void jsonb() throws SQLException {
        check(this::scalar, """
                jsonb:j jsonb:k jsonb:J jsonb:a json:J json_pretty:J json_valid:Jn json_valid:Kn json_error_position:K
                json_type:Jp json_array_length:Jp json_extract:Jp jsonb_extract:jp jsonb_extract:Jpp ->:Jo ->>:Jp
                json_quote:J json_array:VV jsonb_array:VV jsonb_object:tV json_set:JpV jsonb_set:jpVpVpV
                jsonb_insert:JpV jsonb_replace:JpVpV jsonb_array_insert:JpV jsonb_remove:Jpp jsonb_patch:JJ""");
    }

    /** What damage goes unnoticed is not defined, but it gives an answer or an SQL error. */
    @Test
    void damagedJsonb() throws SQLException {
        same = (expected, actual) -> true;
        check(
                this::scalar,
                "json:K json_pretty:K json_type:Kp ->>:Kp json_array_length:K json_set:KpK json_remove:Kp json_patch:KK");
        check(this::table, "json_tree:K");
    }

    @Test
    void jsonTables() throws SQLException {
        check(this::table, "json_each:j json_each:jp json_tree:j json_tree:J jsonb_each:Jp jsonb_tree:j");
    }

    @Test
    void aggregatesWholeAndSliding() throws SQLException {
        check(this::aggregate, """
                count:a sum:a sum:i sum:n total:r avg:a min:a max:a group_concat:r string_agg:nt median:r percentile:nc
                percentile_cont:rc percentile_disc:nc json_group_array:v json_group_object:lv
                jsonb_group_array:V jsonb_group_object:lv""");
    }

    private void check(Signature signature, String signatures) throws SQLException {
        for (String one : signatures.split("\\s+", -1)) {
            signature.check(one.substring(0, one.indexOf(':')), one.substring(one.indexOf(':') + 1));
        }
        assertEquals("", String.join("\n", differences));
    }

    /** Returns whether SQLite gave a value, so that a signature cannot pass on errors and NULLs alone. */
    private boolean compare(String sql, Object[] args, Supplier<List<String>> gemel) throws SQLException {
        List<String> expected = oracle.ask(sql, args);
        List<String> actual = Oracle.attempt(gemel);
        if (!same.test(expected, actual)
                && differences.stream().filter(line -> line.startsWith(sql)).count() < 5) {
            differences.add(sql + " " + Oracle.show(args) + ": SQLite " + expected + ", Gemel " + actual);
        }
        return !expected.equals(Oracle.ERROR) && expected.stream().anyMatch(cell -> !cell.equals("null"));
    }

    private static String marks(int count) {
        return "(" + String.join(",", Collections.nCopies(count, "?")) + ")";
    }

    private void scalar(String name, String kinds) throws SQLException {
        int count = kinds.length();
        Scalar scalar = ((SqlFunction.OfScalar) functions.resolve(name, count)).instantiate(oracle.site(count));
        String sql = "SELECT \"" + name + "\"" + marks(count);
        boolean answered = false;
        for (int i = 0; i < ROUNDS; i++) {
            Object[] args = arguments.next(kinds);
            answered |= compare(sql, args, () -> List.of(Oracle.show(scalar.call(Oracle.registers(args)))));
        }
        assertTrue(answered, name);
    }

    private void table(String name, String kinds) throws SQLException {
        TableFunction function = functions.tableFunction(name);
        TableFunction.Cursor cursor = function.newCursor();
        boolean answered = false;
        for (int i = 0; i < ROUNDS; i++) {
            Object[] args = arguments.next(kinds);
            answered |= compare("SELECT * FROM " + name + marks(args.length), args, () -> {
                List<String> cells = new ArrayList<>();
                for (cursor.open(Oracle.registers(args)); cursor.next(); ) {
                    for (int column = 0; column < function.columns().size(); column++) {
                        cells.add(Oracle.show(cursor.column(column)));
                    }
                }
                return cells;
            });
        }
        assertTrue(answered, name);
    }

    private void aggregate(String name, String kinds) throws SQLException {
        int count = kinds.length();
        SqlFunction.OfAggregate function = (SqlFunction.OfAggregate) functions.resolve(name, count);
        Aggregate whole = function.instantiate(oracle.site(count));
        Aggregate sliding = function.instantiate(oracle.site(count)).forSlidingFrame();
        String call = "SELECT " + name + (count == 1 ? "(column1)" : "(column1, column2)");
        String from = " FROM (VALUES " + String.join(",", Collections.nCopies(ROWS, marks(count))) + ")";
        boolean answered = false;
        for (int i = 0; i < ROUNDS / 3; i++) {
            List<Object[]> rows =
                    Stream.generate(() -> arguments.next(kinds)).limit(ROWS).toList();
            Object[] all = rows.stream().flatMap(Arrays::stream).toArray();
            int group = i;
            answered |= compare(call + from, all, () -> {
                whole.start(group);
                rows.forEach(row -> whole.step(group, Oracle.registers(row)));
                return List.of(Oracle.show(whole.result(group)));
            });
            // SQLite's sliding sums lose digits once a huge real has passed through; Gemel's are exact.
            boolean inexact = name.matches("sum|total|avg")
                    && Arrays.stream(all).anyMatch(arg -> arg instanceof Double real && Math.abs(real) > 1e15);
            if (sliding.hasInverse() && !inexact) {
                compare(call + " OVER (ROWS 2 PRECEDING)" + from, all, () -> slide(sliding, rows));
            }
        }
        assertTrue(answered, name);
    }

    private static List<String> slide(Aggregate aggregate, List<Object[]> rows) {
        List<String> results = new ArrayList<>();
        aggregate.start(0);
        for (int i = 0; i < rows.size(); i++) {
            if (i > 2) {
                aggregate.inverse(0, Oracle.registers(rows.get(i - 3)));
            }
            aggregate.step(0, Oracle.registers(rows.get(i)));
            results.add(Oracle.show(aggregate.result(0)));
        }
        return results;
    }
}
