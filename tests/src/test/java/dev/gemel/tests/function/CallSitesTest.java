package dev.gemel.tests.function;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.gemel.sql.function.Scalar;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.function.registry.Functions;
import dev.gemel.sql.value.Value;
import java.lang.management.ManagementFactory;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a scan needs of a function: no allocation for a row, and nothing shared between the calls of its threads. */
class CallSitesTest {
    private static final int ROWS = 20_000;

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
                    length; Grüße aus Köln
                    substr; Grüße aus Köln|#-6|#3
                    upper; Grüße aus Köln
                    lower; Grüße aus Köln
                    instr; Grüße aus Köln|aus
                    replace; Grüße aus Köln|ö|oe
                    trim; Grüße aus Köln|Gn
                    like; %AUS%n|Grüße aus Köln
                    glob; *[a-c]us*|Grüße aus Köln
                    date; 2024-01-31 10:00:00|+1 month|floor
                    datetime; #1700000000|unixepoch|start of day
                    strftime; %G-%V %Y-%m-%d %H:%M:%f %s|2024-12-31T10:00:00.25Z
                    unixepoch; 2024-01-31
                    julianday; 2024-01-31 10:00:00
                    round; 2.675|#2
                    abs; #-7
                    """)
    void aRowAllocatesNothing(String name, String texts) throws SQLException {
        Value[] arguments = Oracle.registers(Stream.of(texts.split("\\|", -1))
                .map(text -> text.startsWith("#") ? (Object) Long.valueOf(text.substring(1)) : text)
                .toArray());
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (Oracle oracle = new Oracle()) {
            Scalar scalar = resolve(name, arguments.length).instantiate(oracle.site(arguments.length));
            assertTrue(!scalar.call(arguments).isNull());
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int row = 0; row < ROWS; row++) {
                scalar.call(arguments);
            }
            long bytes = threads.getCurrentThreadAllocatedBytes() - before;
            assertTrue(bytes < ROWS, bytes + " bytes");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "substr, TNN",
        "upper, T",
        "replace, Ttt",
        "trim, Tt",
        "like, lT",
        "glob, gT",
        "printf, fr",
        "quote, r",
        "hex, a",
        "concat, ar",
        "round, hn",
        "datetime, dmm",
        "strftime, sdm",
        "timediff, dd",
        "json_extract, jp",
        "json_set, jpv"
    })
    void threadsWithTheirOwnCallsDoNotMeet(String name, String kinds) throws Exception {
        RandomArguments random = new RandomArguments(Long.getLong("gemel.seed", 1));
        List<Object[]> rows =
                Stream.generate(() -> random.next(kinds)).limit(ROWS / 10).toList();
        SqlFunction.OfScalar function = resolve(name, kinds.length());
        try (Oracle oracle = new Oracle()) {
            List<List<String>> alone = results(function.instantiate(oracle.site(kinds.length())), rows);
            List<FutureTask<List<List<String>>>> tasks = Stream.generate(() ->
                            new FutureTask<>(() -> results(function.instantiate(oracle.site(kinds.length())), rows)))
                    .limit(4)
                    .toList();
            tasks.forEach(task -> new Thread(task).start());
            for (FutureTask<List<List<String>>> task : tasks) {
                assertEquals(alone, task.get());
            }
        }
    }

    private static List<List<String>> results(Scalar scalar, List<Object[]> rows) {
        return rows.stream()
                .map(row -> Oracle.attempt(() -> List.of(Oracle.show(scalar.call(Oracle.registers(row))))))
                .toList();
    }

    private static SqlFunction.OfScalar resolve(String name, int count) {
        return (SqlFunction.OfScalar) new Functions().resolve(name, count);
    }
}
