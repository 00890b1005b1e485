package dev.gemel.tests.crash;

import static dev.gemel.tests.crash.History.NAME;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.Transaction;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.Synchronous;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.txn.Attachment;
import dev.gemel.pager.txn.Pager;
import dev.gemel.pager.txn.PagerOptions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** A read-only process creates no file, writes nothing and takes no exclusive lock, whatever the others do. */
class ReadOnlyTest {
    @Test
    void itReadsWhatAnyCrashLeaves() {
        SimulatedDisk disk = new SimulatedDisk();
        Random random = new Random(Scale.FIRST_SEED);
        try (History history = new History(disk, new Ledger(), Scale.FIRST_SEED)) {
            history.commit(Synchronous.FULL);
            disk.observe(call -> {
                if (call.isCrashPoint()) {
                    SimulatedDisk halted = disk.afterPowerLoss(random);
                    Content actual = harmlessly(halted, () -> {
                        try (Store store = open(halted)) {
                            Content.requireSound(store);
                            return Content.read(store);
                        }
                    });
                    history.ledger.survivor(actual.number()).requireEqual(actual);
                    assertEquals(List.of(), halted.leaks());
                }
                return true;
            });
            history.run(Scale.of(60, 2000));
        }
    }

    @Test
    void oneConnectionFollowsTheDatabaseFromHaltedToLiveAndBack() {
        Set<String> seen = new HashSet<>();
        for (long seed = Scale.FIRST_SEED; seed < Scale.FIRST_SEED + Scale.of(6, 300); seed++) {
            SimulatedDisk first = new SimulatedDisk();
            History before = new History(first, new Ledger(), seed);
            before.commit(Synchronous.FULL);
            before.run(15);
            SimulatedDisk killed = first.afterKill();
            before.close();
            follow(seed % 2 == 0 ? first : killed, before.ledger, seed, seen);
        }
        assertEquals(Set.of("halted, then live", "live, then live", "halted, then halted", "live, then halted"), seen);
    }

    /** Each snapshot is taken, held while writers come and go, and only then read. */
    private static void follow(SimulatedDisk disk, Ledger ledger, long seed, Set<String> seen) {
        Random random = new Random(seed);
        try (Store reader = harmlessly(disk, () -> open(disk))) {
            History writers = new History(disk, ledger, ~seed);
            boolean live = false;
            for (int round = 0; round < 12; round++) {
                Transaction tx = harmlessly(disk, reader::begin);
                Content expected = ledger.current(tx.property(0));
                boolean wasLive = live;
                writers.commit(Synchronous.NORMAL);
                writers.run(random.nextInt(8));
                writers.commit(Synchronous.NORMAL);
                live = random.nextBoolean();
                if (!live) {
                    writers.close();
                }
                seen.add((wasLive ? "live" : "halted") + ", then " + (live ? "live" : "halted"));
                Content.requireEqual("seed " + seed, expected.trees(), harmlessly(disk, () -> Content.readTrees(tx)));
                tx.close();
            }
            writers.close();
        }
        assertEquals(List.of(), disk.leaks());
        Crashes.recover(disk, ledger, false, "seed " + seed);
    }

    /** One reader keeps the dead writer's index alive, which lacks a commit that another reader finds in the log. */
    @Test
    void aCommitThatAReaderRecoveredIsKeptByTheNextWriter() {
        for (int earlierCommits = 0; earlierCommits < 30; earlierCommits++) {
            SimulatedDisk disk = new SimulatedDisk();
            FileSystem doomed = disk.newProcess();
            Pager writer = openPager(doomed, false);
            var tx = writer.transaction();
            for (int i = 0; i < earlierCommits; i++) {
                setWord(writer, i);
                tx.commit(null);
                tx.close();
                if (i % 5 == 0) {
                    writer.checkpoint();
                }
            }
            try (Pager early = openPager(disk.newProcess(), true)) {
                List<Long> seen = new ArrayList<>();
                setWord(writer, 99);
                // The writer was taken for dead, so when it does go on, it is stopped.
                assertThrows(
                        StorageException.class,
                        () -> tx.commit(position -> {
                            disk.dropLocksOf(doomed);
                            try (Pager late = openPager(disk.newProcess(), true)) {
                                seen.add(word(late));
                                try (Pager next = openPager(disk.newProcess(), false)) {
                                    seen.addAll(List.of(word(next), word(early), word(late)));
                                }
                            }
                        }));
                assertEquals(List.of(99L, 99L, 99L, 99L), seen);
            }
        }
    }

    private static Pager openPager(FileSystem process, boolean readOnly) {
        PagerOptions options =
                new PagerOptions().files(process).geometry(512, 4).checkpointFrames(4);
        return Pager.open(NAME, options.readOnly(readOnly).background(false), Attachment.NONE);
    }

    private static void setWord(Pager pager, long value) {
        pager.transaction().begin();
        pager.transaction().beginWrite(0, true);
        pager.transaction().setWord(0, value);
    }

    private static long word(Pager pager) {
        try (var tx = pager.transaction()) {
            tx.begin();
            return tx.word(0);
        }
    }

    @Test
    void itCannotWriteOrCreate() {
        SimulatedDisk disk = new SimulatedDisk();
        StorageException missing = assertThrows(StorageException.class, () -> harmlessly(disk, () -> open(disk)));
        assertEquals(StorageException.Kind.CANNOT_OPEN, missing.kind());
        assertTrue(disk.list().isEmpty());
        try (History history = new History(disk, new Ledger(), 1)) {
            history.commit(Synchronous.FULL);
        }
        try (Store store = open(disk);
                Transaction tx = store.begin()) {
            assertEquals(
                    StorageException.Kind.READ_ONLY,
                    assertThrows(StorageException.class, () -> tx.beginWrite(true))
                            .kind());
        }
    }

    private static Store open(SimulatedDisk disk) {
        return Store.open(NAME, History.options(disk.newProcess()).readOnly(true));
    }

    private static <T> T harmlessly(SimulatedDisk disk, Supplier<T> action) {
        disk.observe(call -> {
            assertFalse(call.changesDisk() || call.kind() == Call.Kind.LOCK_EXCLUSIVE, call::toString);
            return true;
        });
        try {
            return action.get();
        } finally {
            disk.observe(call -> true);
        }
    }
}
