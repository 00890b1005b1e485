package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class PowerLossTest {
    private static final int MAX_SEEDS = 150;

    @Test
    void everyCrashLeavesAPrefixWithAllDurableCommits() {
        Set<String> wanted = Set.of(
                "log state 1",
                "log state 2",
                "log state 3",
                "log state 4",
                "log state 5",
                "flush",
                "merge",
                "fold",
                "turned blind",
                "turned back");
        Crashes crashes = new Crashes(80, call -> true);
        for (long seed = Scale.FIRST_SEED;
                (seed < Scale.FIRST_SEED + 40 && !crashes.reached.containsAll(wanted))
                        || crashes.points < Scale.of(5_000, 200_000);
                seed++) {
            // Short histories put more of the crashes in creating and closing.
            crashes.run(seed, seed % 4 == 0 ? 150 : (int) (seed % 7));
        }
        System.out.println(crashes.points + " crash points, " + crashes.pointsAfterRecovery + " after a recovery");
        assertEquals(new TreeSet<>(wanted), crashes.reached);
        assertTrue(crashes.pointsAfterRecovery > 0);
    }

    /** It shows both that the harness can fail and that no sync is there for nothing. */
    @Test
    void removingAnyOneSyncIsCaught() {
        Set<String> sites = syncSites();
        assertTrue(sites.size() >= 8, sites.toString());
        sites.removeIf(PowerLossTest::isCaughtWithout);
        assertEquals(Set.of(), sites);
    }

    private static Set<String> syncSites() {
        Set<String> sites = new TreeSet<>();
        SimulatedDisk disk = new SimulatedDisk();
        disk.observe(call -> {
            if (call.isSync()) {
                sites.add(caller());
            }
            return true;
        });
        try (History history = new History(disk, new Ledger(), 1)) {
            history.run(500);
        }
        return sites;
    }

    private static boolean isCaughtWithout(String site) {
        Crashes crashes = new Crashes(10, call -> !call.isSync() || !caller().equals(site));
        for (long seed = 1; seed <= MAX_SEEDS; seed++) {
            try {
                crashes.run(seed, 12);
            } catch (Crashes.Violation e) {
                // The same crashes must pass with the sync.
                new Crashes(10, call -> true).run(seed, 12);
                System.out.println("without " + site + ", at point " + crashes.points + ": " + e.getMessage());
                return true;
            }
        }
        return false;
    }

    /** The line that asked for the sync, past the methods that only pass it on. */
    private static String caller() {
        return StackWalker.getInstance()
                .walk(frames -> frames.filter(frame -> frame.getClassName().startsWith("dev.gemel.")
                                && !frame.getClassName().startsWith("dev.gemel.tests.")
                                && !frame.getMethodName().startsWith("sync"))
                        .limit(1)
                        .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                        .collect(Collectors.joining()));
    }
}
