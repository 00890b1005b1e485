package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.StoreOptions;
import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.pager.Synchronous;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SpaceTest {
    private static final int KEYS = Scale.of(20_000, 100_000);
    private static final int ENTRY_BYTES = 8 + 200;

    @TempDir
    Path folder;

    private final Random random = new Random(Scale.FIRST_SEED);
    private final BitSet live = new BitSet();

    /** The buffers are as small beside this data as the default ones are beside half a gigabyte. */
    private static StoreOptions options() {
        return new StoreOptions()
                .synchronous(Synchronous.OFF)
                .background(false)
                .geometry(4096, 8)
                .checkpointFrames(KEYS / 400)
                .memtableBytes(KEYS * ENTRY_BYTES / 16);
    }

    private static Tree create(Store store, WriteMode mode) {
        try (Transaction tx = store.begin()) {
            tx.beginWrite(true);
            Tree tree = tx.createTree(mode, Compression.NONE);
            tx.commit();
            return tree;
        }
    }

    /** One commit of random writes, and the work that the background would do after it. */
    private void churn(Store store, Tree tree, WriteMode mode, int deletesInTen) {
        try (Transaction tx = store.begin()) {
            tx.beginWrite(true);
            for (int i = 0; i < KEYS / 100; i++) {
                int id = random.nextInt(KEYS);
                byte[] key = ByteBuffer.allocate(8).putLong(id).array();
                live.set(id, random.nextInt(10) >= deletesInTen);
                if (live.get(id)) {
                    tree.put(key, new byte[ENTRY_BYTES - 8], mode);
                } else {
                    tree.delete(key, mode);
                }
            }
            tx.commit();
        }
        store.checkpoint();
    }

    @ParameterizedTest
    @EnumSource
    void theFileLevelsOffWithinTwiceItsLiveDataAndVacuumShrinksIt(WriteMode mode) {
        Path file = folder.resolve("space.db");
        try (Store store = Store.open(file.toString(), options())) {
            Tree tree = create(store, mode);
            double worst = 0;
            for (int commit = 0; commit < 1000; commit++) {
                churn(store, tree, mode, 1);
                worst = commit < 400 ? 0 : Math.max(worst, overhead(file));
            }
            System.out.println(mode + ": the file reached " + worst + " times its live data");
            assertTrue(worst <= 2, "the file reached " + worst + " times its live data");
            for (int commit = 0; commit < 200; commit++) {
                churn(store, tree, mode, 9);
            }
            store.vacuum();
            assertTrue(overhead(file) <= 1.3, "after a vacuum the file is " + overhead(file) + " times its live data");
            Content.requireSound(store);
            try (Transaction tx = store.begin()) {
                assertEquals(live.cardinality(), tree.count());
            }
        }
    }

    private double overhead(Path file) {
        return file.toFile().length() / ((double) live.cardinality() * ENTRY_BYTES);
    }

    @Test
    void aBackupIsOneCommitWhileAWriterGoesOn() {
        Path file = folder.resolve("live.db");
        AtomicBoolean done = new AtomicBoolean();
        try (Store store = Tally.open(file)) {
            CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
                try (Store own = Tally.open(file)) {
                    while (!done.get()) {
                        Tally.commit(own);
                    }
                }
            });
            Tally tally = new Tally();
            try {
                for (int i = 0, overtaken = 0; overtaken < Scale.of(5, 30) && !writer.isDone(); i++) {
                    Path copy = folder.resolve("copy" + i + ".db");
                    long before = tally.verify(store);
                    store.backup(copy.toString());
                    try (Store backup = Tally.open(copy)) {
                        overtaken += tally.verify(backup) < tally.verify(store) && before > 0 ? 1 : 0;
                        Content.requireSound(backup);
                    }
                }
            } finally {
                done.set(true);
                writer.join();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void recoveryReadsTheLogAndNotTheDatabase(WriteMode mode) {
        SimulatedDisk disk = new SimulatedDisk();
        SimulatedDisk killed;
        try (Store store = Store.open("db", options().files(disk.newProcess()).synchronous(Synchronous.FULL))) {
            Tree tree = create(store, mode);
            for (int commit = 0; commit < 150; commit++) {
                churn(store, tree, mode, 0);
            }
            try (Transaction tx = store.begin()) {
                tx.beginWrite(true);
                tree.put(new byte[1], new byte[1], mode);
                tx.commit();
            }
            killed = disk.afterKill();
        }
        int[] reads = {0};
        killed.observe(call -> {
            reads[0] += call.equals(new Call(Call.Kind.READ, "db")) ? 1 : 0;
            return true;
        });
        try (Store store = Store.open("db", options().files(killed.newProcess()));
                Transaction tx = store.begin()) {
            assertTrue(reads[0] <= 10 && tx.pageCount() > 500, reads[0] + " reads of " + tx.pageCount() + " pages");
        }
    }
}
