package dev.gemel.mergetree;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class StoreModelTest {
    @Test
    void randomHistoriesMatchSortedMaps() {
        Set<String> reached = new TreeSet<>();
        int seeds = Integer.getInteger("gemel.seeds", Boolean.getBoolean("gemel.soak") ? 3000 : 18);
        for (long seed = 1; seed <= seeds; seed++) {
            try {
                new History(seed, reached).run(120);
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("seed " + seed, e);
            }
        }
        assertEquals(
                new TreeSet<>(Set.of(
                        "diversion",
                        "early lock",
                        "flush",
                        "fold",
                        "many levels",
                        "merge",
                        "restore",
                        "spill",
                        "turned back",
                        "turned blind",
                        "unfinished merge")),
                reached);
    }
}
