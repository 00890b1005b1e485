package dev.gemel.mergetree;

import static dev.gemel.mergetree.Stores.assertSound;
import static dev.gemel.mergetree.Stores.newTree;
import static dev.gemel.mergetree.Stores.number;
import static dev.gemel.mergetree.Stores.status;
import static dev.gemel.mergetree.Stores.tiny;
import static dev.gemel.mergetree.Stores.usedPages;
import static dev.gemel.mergetree.Stores.write;
import static dev.gemel.mergetree.WriteMode.BLIND;
import static dev.gemel.mergetree.WriteMode.BTREE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.IoMode;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.MemoryFileSystem;
import java.util.List;
import java.util.Random;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class JobTest {
    private static final int MEMTABLE_BYTES = 32 << 10;

    private final MemoryFileSystem disk = new MemoryFileSystem();
    private final Store store = Store.open("db", options(disk));

    private static StoreOptions options(MemoryFileSystem files) {
        return tiny(files).geometry(512, 16).memtableBytes(MEMTABLE_BYTES);
    }

    private static long scattered(long i) {
        return i * 0x9E3779B97F4A7C15L;
    }

    @AfterEach
    void check() {
        assertSound(store);
        store.close();
    }

    private void put(Tree tree, int from, int to, LongUnaryOperator keys, WriteMode mode) {
        write(store, transaction -> {
            for (int i = from; i < to; i++) {
                tree.put(number(keys.applyAsLong(i)), new byte[50], mode);
            }
        });
    }

    private void load(Tree tree, int rows, LongUnaryOperator keys) {
        for (int i = 0; i < rows; i += 50) {
            put(tree, i, i + 50, keys, BLIND);
            work(store, false);
        }
    }

    private static void work(Store worker, boolean idle) {
        for (int steps = 0; worker.step(idle); steps++) {
            assertTrue(steps < 10_000, "the work never ends");
        }
    }

    private long count(Store reader, Tree tree) {
        try (Transaction transaction = reader.begin()) {
            return reader.tree(tree.id()).count();
        }
    }

    @Test
    void scatteredKeysAreRewrittenFewTimesAndLeaveFewLevels() {
        Tree tree = newTree(store, BLIND);
        load(tree, 30_000, JobTest::scattered);
        TreeStatus status = status(store, tree);
        assertTrue(status.writeAmplification() > 1.5 && status.writeAmplification() < 3.5, status.toString());
        assertTrue(status.levels() <= 12 && status.backlogBytes() == 0 && status.btreePages() == 0, status.toString());
        assertEquals(30_000, count(store, tree));
    }

    @Test
    void risingKeysAreMostlyMovedAndNotRewritten() {
        Tree tree = newTree(store, BLIND);
        load(tree, 30_000, i -> i);
        work(store, true);
        TreeStatus status = status(store, tree);
        assertTrue(status.writeAmplification() < 1.4 && status.levels() <= 3, status.toString());
    }

    @ParameterizedTest
    @EnumSource(WriteMode.class)
    void endlessUpdatesLevelOffWithinTwiceTheData(WriteMode firstLoad) {
        Tree tree = newTree(store, BLIND);
        put(tree, 0, 5000, i -> i, firstLoad);
        store.checkpoint();
        int loaded = usedPages(store);
        Random random = new Random(1);
        for (int i = 0; i < 800; i++) {
            put(tree, 0, 50, unused -> random.nextInt(5000), BLIND);
            work(store, false);
            assertTrue(usedPages(store) < 2 * loaded, usedPages(store) + " pages for " + loaded + " at round " + i);
        }
    }

    @ParameterizedTest
    @EnumSource(WriteMode.class)
    void garbageIsCollectedThoughTheWorkerIsNeverFreeOfFlushes(WriteMode firstLoad) {
        Tree tree = newTree(store, BLIND);
        put(tree, 0, 10_000, i -> i, firstLoad);
        store.checkpoint();
        int loaded = usedPages(store);
        Random random = new Random(1);
        for (int i = 0; i < 1000; i++) {
            put(tree, 0, 50, unused -> random.nextInt(10_000), BLIND);
            while (status(store, tree).memoryBytes() > MEMTABLE_BYTES) {
                assertTrue(store.step(false));
            }
            assertTrue(usedPages(store) < 2 * loaded, usedPages(store) + " pages for " + loaded + " at round " + i);
        }
    }

    @Test
    void tombstonesAndWhatTheyHideGo() {
        Tree tree = newTree(store, BLIND);
        put(tree, 0, 1000, JobTest::scattered, BTREE);
        put(tree, 1000, 5000, JobTest::scattered, BLIND);
        write(store, transaction -> {
            for (int i = 0; i < 5000; i++) {
                tree.delete(number(scattered(i)), BLIND);
            }
        });
        store.checkpoint();
        assertEquals(0, status(store, tree).segments());
        assertTrue(usedPages(store) < 10, usedPages(store) + " pages");
    }

    @Test
    void aTreeDeclaredAsABTreeFoldsByItself() {
        Tree tree = newTree(store, BTREE);
        put(tree, 0, 10, JobTest::scattered, BLIND);
        assertFalse(store.step(false));
        work(store, true);
        TreeStatus status = status(store, tree);
        assertEquals(List.of(0L, 0, 10L), List.of(status.memoryBytes(), status.segments(), count(store, tree)));
    }

    @Test
    void memoryStaysBoundedWithNoWorkerAndInOneLargeTransaction() {
        Tree tree = newTree(store, BLIND);
        for (int i = 0; i < 20_000; i += 100) {
            put(tree, i, i + 100, JobTest::scattered, BLIND);
            assertTrue(status(store, tree).memoryBytes() <= 3 * MEMTABLE_BYTES);
        }
        write(store, transaction -> {
            for (int i = 20_000; i < 40_000; i++) {
                tree.put(number(scattered(i)), new byte[50], BLIND);
            }
            assertTrue(tree.status().memoryBytes() <= MEMTABLE_BYTES
                    && tree.status().levels() <= 24);
        });
        assertEquals(40_000, count(store, tree));
    }

    @Test
    void anotherProcessCanDoAllTheWork() {
        Tree tree = newTree(store, BLIND);
        put(tree, 0, 300, JobTest::scattered, BLIND);
        put(tree, 300, 600, JobTest::scattered, BLIND);
        try (Store worker = Store.open("db", options(disk.anotherProcess()))) {
            work(worker, false);
        }
        assertEquals(0, status(store, tree).memoryBytes());
        assertEquals(600, status(store, tree).segmentEntries());
    }

    @Test
    void aJobWhoseTreeWasClearedIsThrownAway() {
        Tree tree = newTree(store, BLIND);
        put(tree, 0, 300, JobTest::scattered, BLIND);
        put(tree, 300, 600, JobTest::scattered, BLIND);
        assertTrue(store.step(false), "freeze");
        assertTrue(store.step(false), "run");
        write(store, transaction -> tree.clear());
        put(tree, 0, 1, JobTest::scattered, BLIND);
        work(store, false);
        assertEquals(1, count(store, tree));
        assertEquals(0, status(store, tree).segments());
    }

    @Test
    void aKillAfterAnyStepLosesAndLeaksNothing() {
        Tree tree = newTree(store, BLIND);
        int heldByDeadJobs = 0;
        for (int rows = 200; rows <= 3000; rows += 200) {
            put(tree, rows - 200, rows, JobTest::scattered, BLIND);
            while (store.step(false)) {
                try (Store revived = Store.open("db", options(copyOfFiles()))) {
                    assertSound(revived);
                    int before = usedPages(revived);
                    revived.step(false);
                    heldByDeadJobs += usedPages(revived) < before - 10 ? 1 : 0;
                    work(revived, false);
                    assertEquals(rows, count(revived, tree));
                    long segmentPages = status(revived, revived.tree(tree.id())).segmentBytes() / 512;
                    assertTrue(usedPages(revived) - segmentPages < 25);
                }
            }
        }
        assertTrue(heldByDeadJobs > 5 && status(store, tree).mergedBytes() > 0);
    }

    private MemoryFileSystem copyOfFiles() {
        MemoryFileSystem copy = new MemoryFileSystem();
        for (String name : List.of("db", "db-wal")) {
            DataFile from = disk.open(name, false, IoMode.AUTO);
            byte[] bytes = new byte[(int) from.size()];
            from.read(0, bytes, 0, bytes.length);
            copy.open(name, true, IoMode.AUTO).write(0, bytes, 0, bytes.length);
        }
        return copy;
    }

    @ParameterizedTest
    @EnumSource(names = {"LZ4", "ZSTD"})
    void aNewCompressionAppliesAsDataIsMerged(Compression compression) {
        Tree tree = newTree(store, BLIND);
        put(tree, 0, 5000, i -> i, BLIND);
        store.checkpoint();
        long plainBytes = status(store, tree).segmentBytes();
        write(store, transaction -> tree.declare(BLIND, compression));
        assertEquals(plainBytes, status(store, tree).segmentBytes());
        store.vacuum();
        assertTrue(status(store, tree).segmentBytes() < plainBytes / 3);
        assertEquals(5000, count(store, tree));
    }

    @ParameterizedTest
    @EnumSource(WriteMode.class)
    void vacuumGivesSpaceBack(WriteMode mode) {
        Tree first = newTree(store, mode);
        Tree second = newTree(store, mode);
        put(first, 0, 10_000, JobTest::scattered, mode);
        put(second, 0, 1000, JobTest::scattered, mode);
        write(store, transaction -> first.drop());
        store.vacuum();
        long fileBytes = disk.open("db", false, IoMode.AUTO).size();
        assertTrue(fileBytes < 1000 * 58 * 3 / 2, fileBytes + " bytes");
        assertEquals(1000, count(store, second));
    }
}
