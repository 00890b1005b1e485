package dev.gemel.tests.history;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * One random history gives SQLite's answers with b-tree, blind and mixed writes. Even seeds keep to standard SQL and run
 * on H2 too; odd ones add conflict clauses, upserts, triggers and more kinds of index. {@code -Dgemel.seed} runs one.
 */
class HistoryTest {
    private static final boolean SOAK = Boolean.getBoolean("gemel.soak");
    private static final int STEPS = SOAK ? 10_000 : 1500;

    static LongStream seeds() {
        Long chosen = Long.getLong("gemel.seed");
        return chosen == null ? LongStream.rangeClosed(1, SOAK ? 40 : 2) : LongStream.of(chosen);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void everyEngineGivesTheSameAnswers(long seed, @TempDir Path directory) throws SQLException {
        boolean standard = seed % 2 == 0;
        try (Player sqlite = new Player("jdbc:sqlite::memory:?foreign_keys=on", new Properties());
                Player h2 = standard ? new Player("jdbc:h2:mem:", new Properties()) : null;
                GemelPlayer btree = new GemelPlayer(directory, "btree", seed + 1000);
                GemelPlayer blind = new GemelPlayer(directory, "blind", seed + 2000);
                GemelPlayer mixed = new GemelPlayer(directory, "declared", seed + 3000)) {
            Match match = new Match(seed, sqlite, h2, List.of(btree, blind, mixed));
            match.play(new History(seed, standard));
            for (GemelPlayer gemel : match.gemels) {
                assertEquals("ok", gemel.play("PRAGMA integrity_check"), "seed " + seed + " on " + gemel);
                assertTrue(gemel.foldedAndReopened(), "seed " + seed + " on " + gemel);
            }
            assertEquals(0, btree.mostSegments());
            assertTrue(
                    blind.mostSegments() > 1 && mixed.mostSegments() > 1,
                    "the merge-tree was hardly used: " + blind.mostSegments() + " and " + mixed.mostSegments()
                            + " segments");
        }
    }

    private record Match(long seed, Player sqlite, @Nullable Player h2, List<GemelPlayer> gemels) {
        void play(History history) throws SQLException {
            for (String sql : history.schema()) {
                compare(0, sql);
            }
            int refusals = 0;
            for (int step = 1; step <= STEPS || history.inTransaction(); step++) {
                refusals += compare(step, history.next()).startsWith(Player.REFUSED) ? 1 : 0;
                if (!history.inTransaction()) {
                    for (GemelPlayer gemel : gemels) {
                        gemel.meddle();
                    }
                }
            }
            for (String sql : History.wholeTables()) {
                compare(STEPS, sql);
            }
            assertTrue(refusals > STEPS / 100 && refusals < STEPS / 2, refusals + " refusals");
        }

        private String compare(int step, String sql) throws SQLException {
            String expected = sqlite.play(sql);
            String where = "seed " + seed + ", step " + step + ": " + sql + " on ";
            if (h2 != null) {
                assertEquals(expected.startsWith(Player.REFUSED) ? Player.REFUSED : expected, h2.play(sql), where + h2);
            }
            for (GemelPlayer gemel : gemels) {
                assertEquals(expected, gemel.play(sql), where + gemel);
            }
            return expected;
        }
    }
}
