package dev.gemel.tests.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/**
 * Where SQLite answers a random query from an index, so does Gemel. SQLite's work is the steps of its virtual machine,
 * of which it takes about five for an entry. Gemel's is the entries that {@code EXPLAIN ANALYZE} counts.
 *
 * <p>{@code -Dseed=N -Dseeds=N -Dsteps=N} choose what runs.
 */
class CliffTest {
    private static final boolean SOAK = Boolean.getBoolean("gemel.soak");
    private static final int QUERIES = Integer.getInteger("steps", SOAK ? 500 : 150);
    private static final int MAX_FAULTS = Integer.getInteger("faults", SOAK ? 200 : 5);

    /** Both planners guess, so in a long run Gemel's may lose this rarely. A wrong answer is never allowed. */
    private static final int QUERIES_PER_LOSS = 200;

    private static final String LOSS = "\nGemel, ";
    private static final int ROWS = 6000;
    /** A query that takes SQLite more steps is no selective one. */
    private static final int MAX_STEPS = ROWS;

    private static final int ENTRIES_PER_STEP = 2;
    private static final int FREE_ENTRIES = 500;
    private static final int ENTRIES_COLUMN = 5;
    private static final int SHRINK_TRIALS = 100;
    private static final int TIMEOUT_SECONDS = 30;

    private final List<String> faults = new ArrayList<>();
    private int compared;

    @Test
    void noQueryCostsFarMoreThanInSqlite() throws SQLException {
        long first = Long.getLong("seed", 1);
        int seeds = Integer.getInteger("seeds", SOAK ? 100 : 2);
        System.out.println("CliffTest seeds " + first + " to " + (first + seeds - 1));
        for (long seed = first; seed < first + seeds && faults.size() < MAX_FAULTS; seed++) {
            play(seed);
        }
        System.out.println(compared + " queries compared, " + faults.size() + " faults");
        long losses = faults.stream().filter(fault -> fault.contains(LOSS)).count();
        assertEquals(
                Math.min(losses, SOAK ? compared / QUERIES_PER_LOSS : 0),
                faults.size(),
                () -> String.join("\n\n", faults));
        assertTrue(compared > seeds * QUERIES / 4, compared + " queries were selective");
    }

    private void play(long seed) throws SQLException {
        Choices choices = new Choices(seed);
        IndexedSchema schema = new IndexedSchema(choices, ROWS);
        List<String> statements = new ArrayList<>(schema.statements());
        if (choices.oneIn(2)) {
            statements.add("ANALYZE");
        }
        String mode = seed % 2 == 0 ? "blind" : "btree";
        try (Sqlite sqlite = new Sqlite();
                Connection gemel = DriverManager.getConnection("jdbc:gemel::memory:?write_mode=" + mode)) {
            for (String sql : statements) {
                assertNull(sqlite.answer(sql).error(), sql);
                assertNull(Answer.of(gemel, sql).error(), sql);
            }
            Function<Choices, Query> generator = each -> new SelectiveQueries(each, schema).query();
            for (int i = 0; i < QUERIES && faults.size() < MAX_FAULTS; i++) {
                Choices own = new Choices(seed * 1_000_003 + i);
                boolean parameters = choices.oneIn(3);
                Query query = generator.apply(own);
                Function<Query, Optional<String>> check = each -> fault(sqlite, gemel, each, parameters);
                compared += sqlite.answer(query.sql(), MAX_STEPS).isPresent() ? 1 : 0;
                Optional<String> fault = check.apply(query);
                if (fault.isPresent()) {
                    Query least =
                            own.shrink(generator, each -> check.apply(each).isPresent(), SHRINK_TRIALS);
                    faults.add("seed " + seed + ", " + mode + (statements.contains("ANALYZE") ? ", analyzed" : "")
                            + (parameters ? ", with parameters for «»: " + least.template() : ": " + least.sql()) + "\n"
                            + check.apply(least).or(() -> fault).orElseThrow() + "\n"
                            + Reproduction.of(
                                    seed,
                                    statements.stream().map(sql -> sql + ";").toList(),
                                    least.sql()));
                }
            }
        }
    }

    private static Optional<String> fault(Sqlite sqlite, Connection gemel, Query query, boolean parameters) {
        Optional<Answer> expected = sqlite.answer(query.sql(), MAX_STEPS);
        if (expected.isEmpty() || String.valueOf(expected.get().error()).contains("SQLITE_INTERNAL")) {
            return Optional.empty();
        }
        long steps = sqlite.steps();
        Answer plan = Answer.of(gemel, Query.of("EXPLAIN ANALYZE " + query.template()), parameters, TIMEOUT_SECONDS);
        if (plan.error() != null) {
            return Optional.of(plan.error());
        }
        long entries = plan.rows().stream()
                .mapToLong(row -> row.get(ENTRIES_COLUMN) instanceof Long count ? count : 0)
                .sum();
        if (entries > ENTRIES_PER_STEP * steps + FREE_ENTRIES) {
            return Optional.of(
                    "SQLite, " + steps + " steps: " + column(sqlite.answer("EXPLAIN QUERY PLAN " + query.sql()), 3)
                            + LOSS + entries + " entries: " + column(plan, 2));
        }
        return Answer.of(gemel, query, parameters, TIMEOUT_SECONDS)
                .settled(query)
                .differenceFrom(expected.get().settled(query));
    }

    private static List<Object> column(Answer answer, int index) {
        return answer.rows().stream().map(row -> row.get(index)).toList();
    }
}
