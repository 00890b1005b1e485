package dev.gemel.tests.fuzz;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.tests.fuzz.Selects.Relation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random queries and bulk writes on large tables give SQLite's answers in both write modes. At any number of threads
 * they give the very same rows, order and errors.
 *
 * <p>{@code -Dseed=N -Dseeds=N -Dsteps=N} choose what runs, and {@code -Drows=N} the size of the largest table.
 */
class LargeQueryTest {
    private static final boolean SOAK = Boolean.getBoolean("gemel.soak");
    private static final int STEPS = Integer.getInteger("steps", SOAK ? 300 : 80);
    /** Of the largest table, by seed. */
    private static final List<Integer> SIZES = List.of(5000, 2500, 20_000, 1500, 4000, 60_000);

    private static final int VIEWS = 8;
    private static final int MAX_FAULTS = Integer.getInteger("faults", 3);
    private static final int SHRINK_TRIALS = 300;
    /** A query that costs SQLite more steps for each row of the largest table is passed over. */
    private static final int MAX_STEPS_PER_ROW = 120;

    /** So is one that takes Gemel longer, as long as that is rare. */
    private static final int PATIENCE_SECONDS = 5;

    @TempDir
    Path folder;

    private final List<String> faults = new ArrayList<>();
    private final List<String> slow = new ArrayList<>();
    private int compared;
    private int withRows;
    private int passedOver;

    @Test
    void answersAreSqlites() throws SQLException, IOException {
        long first = Long.getLong("seed", 1);
        int seeds = Integer.getInteger("seeds", SOAK ? 60 : 2);
        System.out.println("LargeQueryTest seeds " + first + " to " + (first + seeds - 1));
        for (long seed = first; seed < first + seeds && faults.size() < MAX_FAULTS; seed++) {
            try (Run run = new Run(seed)) {
                run.play();
            }
        }
        String counts = compared + " queries compared, " + withRows + " with rows, " + passedOver + " passed over";
        System.out.println(counts);
        slow.forEach(query -> System.out.println("too slow to compare: " + query));
        assertEquals(0, faults.size(), () -> String.join("\n\n", faults));
        assertTrue(withRows > compared / 2 && passedOver < 2 * compared && slow.size() < compared / 20, counts);
    }

    /** Databases in one write mode, which differ only in their number of threads. */
    private record Twins(String mode, List<Connection> connections) {}

    private final class Run implements AutoCloseable {
        private final long seed;
        private final Choices choices;
        private final int rows;
        private final Sqlite sqlite = new Sqlite();
        private final List<Twins> gemels = new ArrayList<>();
        private final List<Relation> views = new ArrayList<>();
        private final List<String> history = new ArrayList<>();
        private boolean inTransaction;
        private boolean diverged;

        Run(long seed) throws SQLException, IOException {
            this.seed = seed;
            choices = new Choices(seed);
            rows = Integer.getInteger("rows", SIZES.get(Math.floorMod(seed, SIZES.size())));
            for (String mode : List.of("btree", "blind")) {
                String settings = "?synchronous=OFF&background=off&write_mode=" + mode;
                List<Connection> connections = new ArrayList<>();
                for (String threads : List.of("&threads=1", "&threads=4")) {
                    Path file = Files.createTempDirectory(folder, mode).resolve("db");
                    connections.add(DriverManager.getConnection("jdbc:gemel:" + file + settings + threads));
                }
                gemels.add(new Twins(mode, connections));
            }
        }

        void play() {
            createTables();
            while (views.size() < VIEWS && !diverged) {
                Relation view = new Selects(choices, views).relation();
                if (sqlite.answer(Query.of(view.sql()).sql(), maxSteps() / 3)
                        .filter(answer -> !answer.isBlank())
                        .isPresent()) {
                    String name = "v" + views.size();
                    write("CREATE VIEW " + name + " AS " + view.sql());
                    views.add(new Relation(name, view.columns()));
                }
            }
            for (int step = 0; step < STEPS && !diverged && faults.size() < MAX_FAULTS; step++) {
                switch (choices.below(25)) {
                    case 0, 1 -> writeRows(step);
                    case 2 -> changeState();
                    default -> query(new Choices(seed * 1_000_003 + step), choices.oneIn(4));
                }
            }
            endTransaction();
            write("PRAGMA integrity_check");
        }

        private void createTables() {
            Tables tables = new Tables(choices);
            List<Integer> sizes = List.of(rows, Math.min(rows, 1100 + rows / 8), 150, choices.below(6));
            for (int i = 0; i < sizes.size(); i++) {
                String table = Tables.NAMES.get(i);
                List<String> statements = tables.create(table, sizes.get(i));
                write(statements.get(0));
                tune("ALTER TABLE " + table + " SET (compression = " + choices.pick("none", "lz4", "zstd") + ")");
                for (String sql : statements.subList(1, statements.size())) {
                    write(sql);
                    if (choices.oneIn(4)) {
                        moveData();
                    }
                }
            }
        }

        private void writeRows(int step) {
            if (!inTransaction && choices.oneIn(2)) {
                write("BEGIN");
                inTransaction = true;
            }
            String table = choices.pick("t0", "t0", "t1", "t2", "t3");
            String sql = new Writes(choices, table).statement("i" + step);
            write(sql);
            if (!sql.startsWith("CREATE")) {
                compareRows(table);
            }
        }

        private void changeState() {
            if (inTransaction) {
                endTransaction();
            } else if (choices.oneIn(3)) {
                write("ANALYZE");
            } else {
                moveData();
            }
        }

        private void endTransaction() {
            if (inTransaction) {
                write(choices.pick("COMMIT", "COMMIT", "ROLLBACK"));
                inTransaction = false;
            }
        }

        /** Takes blind writes from memory to segments, or on to the b-trees. */
        private void moveData() {
            tune(choices.pick("PRAGMA wal_checkpoint", "PRAGMA wal_checkpoint", "PRAGMA fold"));
        }

        private void tune(String sql) {
            history.add(sql + "; -- not for SQLite");
            for (Twins twins : gemels) {
                twins.connections()
                        .forEach(connection ->
                                assertEquals(null, Answer.of(connection, sql).error(), sql));
            }
        }

        private void write(String template) {
            Query statement = Query.of(template);
            diverge(statement, sqlite.answer(statement.sql()));
            history.add(statement.sql() + ";");
        }

        private void compareRows(String table) {
            Query all = Query.of("SELECT * FROM " + table);
            diverge(all, sqlite.answer(all.sql()));
        }

        /** After a difference here the databases may hold different rows, so the run ends. */
        private void diverge(Query statement, Answer expected) {
            if (!diverged) {
                difference(statement, expected, false, 0).ifPresent(difference -> {
                    diverged = true;
                    report(statement.sql(), difference);
                });
            }
        }

        private void query(Choices own, boolean parameters) {
            Function<Choices, Query> generator = each -> new Selects(each, views).query();
            Query query = generator.apply(own);
            Optional<Answer> expected = sqlite.answer(query.sql(), maxSteps());
            if (expected.isEmpty() || (expected.get().isBlank() && !choices.oneIn(4))) {
                passedOver++;
                return;
            }
            compared++;
            withRows += expected.get().isBlank() ? 0 : 1;
            Optional<String> difference = difference(query, expected.get(), parameters, PATIENCE_SECONDS);
            if (difference.isPresent()) {
                Function<Query, Optional<String>> check = each -> sqlite.answer(each.sql(), maxSteps())
                        .flatMap(answer -> difference(each, answer, parameters, PATIENCE_SECONDS));
                Query least = own.shrink(generator, each -> check.apply(each).isPresent(), SHRINK_TRIALS);
                report(
                        (parameters ? "with parameters for «», and executed twice: " + least.template() : least.sql()),
                        check.apply(least)
                                .orElse("only sometimes, and at first in " + query.sql() + "\n" + difference.get()));
            }
        }

        private long maxSteps() {
            return (long) MAX_STEPS_PER_ROW * Math.max(rows, 10_000);
        }

        private Optional<String> difference(Query query, Answer expected, boolean parameters, int timeoutSeconds) {
            Answer settled = expected.settled(query);
            for (Twins twins : gemels) {
                List<Answer> answers = twins.connections().stream()
                        .map(connection -> Answer.of(connection, query, parameters, timeoutSeconds))
                        .takeWhile(answer -> !answer.equals(Answer.TIMED_OUT))
                        .toList();
                if (answers.size() < twins.connections().size()) {
                    slow.add("seed " + seed + ", " + twins.mode() + ": " + query.sql());
                    break;
                }
                Optional<String> difference = answers.get(0)
                        .settled(query)
                        .differenceFrom(settled)
                        .map(text -> twins.mode() + " differs from SQLite\n" + text)
                        .or(() -> answers.get(answers.size() - 1)
                                .differenceFrom(answers.get(0))
                                .map(text -> twins.mode() + " at 4 threads differs from 1 thread\n" + text));
                if (difference.isPresent()) {
                    return difference;
                }
            }
            return Optional.empty();
        }

        private void report(String sql, String difference) {
            faults.add("seed " + seed + ": " + sql + "\n" + difference + "\n" + Reproduction.of(seed, history, sql));
        }

        @Override
        public void close() throws SQLException {
            sqlite.close();
            for (Twins twins : gemels) {
                for (Connection connection : twins.connections()) {
                    connection.close();
                }
            }
        }
    }
}
