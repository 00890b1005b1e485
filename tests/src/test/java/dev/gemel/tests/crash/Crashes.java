package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gemel.mergetree.Store;
import dev.gemel.pager.Synchronous;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * Crashes a copy of the disk before each write and sync of a history, and checks what recovery makes of it. Now and
 * then the copy lives on, and is itself crashed at each call of its recovery and of its next commits.
 */
final class Crashes {
    /** The database was wrong after a crash. */
    static final class Violation extends AssertionError {
        Violation(String where, Throwable cause) {
            super(where + ": " + cause, cause);
        }
    }

    final Set<String> reached = new TreeSet<>();
    long points;
    long pointsAfterRecovery;

    private final int sequelOdds;
    private final Predicate<Call> allowed;

    /**
     * @param sequelOdds one crash in this many lives on
     * @param allowed false for a sync that is to do nothing
     */
    Crashes(int sequelOdds, Predicate<Call> allowed) {
        this.sequelOdds = sequelOdds;
        this.allowed = allowed;
    }

    void run(long seed, int steps) {
        SimulatedDisk disk = new SimulatedDisk();
        Random random = new Random(~seed);
        History history = new History(disk, new Ledger(), seed);
        int[] calls = {0};
        disk.observe(call -> {
            if (call.isCrashPoint()) {
                crash(disk, history.ledger, random, "seed " + seed + ", before call " + calls[0]++ + ", " + call);
            }
            return allowed.test(call);
        });
        history.run(steps);
        history.close();
        crash(disk, history.ledger, random, "seed " + seed + ", after closing");
        assertEquals(List.of(), disk.leaks());
        reached.addAll(history.reached);
    }

    private void crash(SimulatedDisk disk, Ledger ledger, Random random, String where) {
        points++;
        if (random.nextInt(sequelOdds) > 0) {
            recover(disk.afterPowerLoss(random), ledger, true, where + ", power loss");
        } else if (random.nextBoolean()) {
            liveOn(disk.afterPowerLoss(random), ledger, true, random, where + ", power loss");
        } else {
            liveOn(disk.afterKill(), ledger, false, random, where + ", kill");
        }
    }

    private void liveOn(SimulatedDisk disk, Ledger ledger, boolean lostPower, Random random, String where) {
        Content shown = recover(disk.afterKill(), ledger, lostPower, where);
        History sequel = new History(disk, ledger.continuingFrom(shown, lostPower), random.nextLong());
        disk.observe(call -> {
            if (call.isCrashPoint()) {
                points++;
                pointsAfterRecovery++;
                recover(disk.afterPowerLoss(random), sequel.ledger, true, where + ", then power loss before " + call);
            }
            return allowed.test(call);
        });
        try {
            sequel.commit(random.nextBoolean() ? Synchronous.FULL : Synchronous.NORMAL);
            sequel.run(2);
            sequel.close();
        } catch (RuntimeException e) {
            throw new Violation(where + ", going on", e);
        }
    }

    /** Opens the disk, and requires a commit that the ledger allows, sound, and the same again after a clean close. */
    static Content recover(SimulatedDisk disk, Ledger ledger, boolean lostPower, String where) {
        try {
            Content expected;
            try (Store store = Store.open(History.NAME, History.options(disk.newProcess()))) {
                Content actual = Content.read(store);
                expected = lostPower ? ledger.survivor(actual.number()) : ledger.current(actual.number());
                expected.requireEqual(actual);
                Content.requireSound(store);
            }
            assertEquals(Set.of(History.NAME), disk.list());
            try (Store store = Store.open(History.NAME, History.options(disk.newProcess()))) {
                expected.requireEqual(Content.read(store));
                Content.requireSound(store);
            }
            assertEquals(List.of(), disk.leaks());
            return expected;
        } catch (RuntimeException | AssertionError e) {
            throw new Violation(where, e);
        }
    }
}
