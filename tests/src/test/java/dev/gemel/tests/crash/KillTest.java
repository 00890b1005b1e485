package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.StoreOptions;
import dev.gemel.pager.StorageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** JVMs share a database and are killed, at random and while they hold each lock. */
class KillTest {
    private static final String COMMITTED = "committed ";

    @TempDir
    Path folder;

    private final Tally tally = new Tally();
    private long acknowledged;

    /** Commits, checks and reconnects until it is killed. Arguments: file, background, and a trap's lock and calls. */
    static final class Writer {
        public static void main(String[] arguments) throws InterruptedException {
            Child.tieToParent();
            StoreOptions options = Tally.options().background(Boolean.parseBoolean(arguments[1]));
            if (arguments.length > 2) {
                options.files(new LockTrap(LockTrap.Lock.valueOf(arguments[2]), Integer.parseInt(arguments[3])));
            }
            for (Tally tally = new Tally(); ; ) {
                try (Store store = Store.open(arguments[0], options)) {
                    for (int i = 0; i < 40; i++) {
                        System.out.println(COMMITTED + Tally.commit(store));
                        Thread.sleep(1);
                    }
                    tally.verify(store);
                }
            }
        }
    }

    /** Begins to write while no other process has the database, and never commits. */
    static final class LoneWriter {
        public static void main(String[] arguments) {
            Child.tieToParent();
            Store store = Tally.open(Path.of(arguments[0]));
            Tally.commit(store);
            store.begin().beginWrite(true);
            Tally.write(store);
            System.out.println(LockTrap.SPRUNG);
            while (true) {
                LockSupport.park();
            }
        }
    }

    @Test
    void aWriterThatBeganAloneKeepsOthersOutUntilItDies() throws Exception {
        Path file = folder.resolve("lone.db");
        try (Child lone = Child.start(LoneWriter.class, file)) {
            lone.await(LockTrap.SPRUNG, 0);
            try (Store store = Store.open(file.toString(), Tally.options().busyTimeoutMillis(50))) {
                StorageException refusal = assertThrows(StorageException.class, () -> Tally.commit(store));
                assertEquals(StorageException.Kind.BUSY, refusal.kind());
                lone.kill();
                assertEquals(2, Tally.commit(store));
                assertEquals(2, tally.verify(store));
            }
        }
    }

    /** Each round kills one process under a lock, sees the other go on, and then kills that one at random. */
    @Test
    void noKillLosesACommit() throws Exception {
        Path file = folder.resolve("kill.db");
        Random random = new Random(Scale.FIRST_SEED);
        LockTrap.Lock[] locks = LockTrap.Lock.values();
        for (int round = 0; round < Scale.of(10, 250); round++) {
            LockTrap.Lock lock = locks[round % locks.length];
            int calls = random.nextInt(lock == LockTrap.Lock.CONNECT ? 8 : 40);
            try (Child victim = Child.start(Writer.class, file, true, lock, calls);
                    Child survivor = Child.start(Writer.class, file, random.nextInt(3) == 0)) {
                victim.await(LockTrap.SPRUNG, 0);
                note(victim.kill());
                survivor.await(COMMITTED, survivor.lines().size() + random.nextInt(60));
                verify(Tally.openReadOnly(file));
                note(survivor.kill());
            }
            verify(Tally.openReadOnly(file));
            // Otherwise the next two processes race to recover it.
            if (random.nextBoolean()) {
                verify(Tally.open(file));
                assertFalse(Files.exists(Path.of(file + "-wal")));
            }
        }
        verify(Tally.open(file));
    }

    private void note(List<String> lines) {
        for (String line : lines) {
            assertTrue(line.startsWith(COMMITTED) || line.equals(LockTrap.SPRUNG), () -> String.join("\n", lines));
            if (line.startsWith(COMMITTED)) {
                acknowledged = Math.max(acknowledged, Long.parseLong(line.substring(COMMITTED.length())));
            }
        }
    }

    private void verify(Store store) {
        try (store) {
            long found = tally.verify(store);
            assertTrue(found >= acknowledged, "commit " + acknowledged + " was acknowledged; the newest is " + found);
            Content.requireSound(store);
        }
    }
}
