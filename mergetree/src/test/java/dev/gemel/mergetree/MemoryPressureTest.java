package dev.gemel.mergetree;

import static dev.gemel.mergetree.Stores.number;
import static dev.gemel.mergetree.Stores.write;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.scan.Scannable;
import dev.gemel.pager.io.MemoryFileSystem;
import dev.gemel.pager.memory.MemoryAccount;
import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.pager.memory.MemoryUse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** The store when the memory budget has no room, so that all that can be spilled, evicted or forgotten is. */
@Isolated
class MemoryPressureTest {
    private static final int SEEDS = Boolean.getBoolean("gemel.soak") ? 100 : 3;

    private final MemoryAccount hog = MemoryBudget.open(MemoryUse.OPERATORS);
    private final MemoryFileSystem disk = new MemoryFileSystem();

    @AfterEach
    void giveBack() {
        hog.close();
    }

    private void exhaust() {
        hog.reserve(MemoryBudget.limitBytes());
    }

    private static long used(MemoryUse use) {
        return MemoryBudget.usedBytes(use);
    }

    @Test
    void randomHistoriesMatchSortedMaps() {
        exhaust();
        for (long seed = 1; seed <= SEEDS; seed++) {
            try {
                new History(seed, new TreeSet<>()).run(60);
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("seed " + seed, e);
            }
        }
    }

    /** A snapshot with cursors that are left wherever their last move put them. */
    private record Reader(
            Store store, NavigableMap<byte[], byte[]> content, ModelReader cursor, ModelScanner scanner) {}

    @Test
    void pausedCursorsGoOnAfterTheirGenerationIsSpilled() {
        for (long seed = 1; seed <= SEEDS; seed++) {
            try {
                readBesideAWriter(new Random(seed), "db" + seed, seed % 2 == 0);
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("seed " + seed, e);
            }
        }
    }

    private void readBesideAWriter(Random random, String path, boolean fewKeys) {
        StoreOptions options = Stores.tiny(disk).geometry(4096, 64).memtableBytes(4 << 20);
        Supplier<byte[]> keys = () -> Arrays.copyOf(number(random.nextInt(fewKeys ? 4 : 2000)), 8 + random.nextInt(2));
        NavigableMap<byte[], byte[]> content = Model.newTree();
        List<Reader> readers = new ArrayList<>();
        long before = used(MemoryUse.MEMTABLES);
        try (Store store = Store.open(path, options)) {
            Tree tree = Stores.newTree(store, WriteMode.BLIND);
            for (int round = 0; round < 24; round++) {
                for (int commit = 0; commit < 5; commit++) {
                    write(store, transaction -> change(tree, content, random, keys));
                }
                Store old = Store.open(path, options);
                old.begin();
                Tree seen = old.tree(tree.id());
                ModelScanner scanner = new ModelScanner(((Scannable) seen).scanner());
                readers.add(new Reader(old, new TreeMap<>(content), new ModelReader(seen.cursor()), scanner));
                moveAll(readers, random, keys);
                if (round % 8 == 7) {
                    store.checkpoint();
                    long pinned = used(MemoryUse.MEMTABLES) - before;
                    exhaust();
                    write(store, transaction -> change(tree, content, random, keys));
                    hog.release(Long.MAX_VALUE);
                    assertTrue(used(MemoryUse.MEMTABLES) - before < pinned / 4, "the flushed generation is spilled");
                    moveAll(readers, random, keys);
                }
            }
            for (Reader reader : readers) {
                ModelScanner.checkRange(random, reader.store.tree(tree.id()), reader.content, keys);
                reader.store.close();
            }
        }
        assertEquals(before, used(MemoryUse.MEMTABLES));
    }

    private static void change(Tree tree, NavigableMap<byte[], byte[]> content, Random random, Supplier<byte[]> keys) {
        for (int i = 0; i < 100; i++) {
            byte[] key = keys.get();
            byte[] value = new byte[random.nextInt(600)];
            random.nextBytes(value);
            int choice = random.nextInt(8);
            if (choice == 0) {
                tree.delete(key, WriteMode.BLIND);
                content.remove(key);
            } else if (choice < 4) {
                tree.upsert(key, value, WriteMode.BLIND);
                content.put(key, Stores.MIX.apply(content.get(key), value));
            } else {
                tree.put(key, value, WriteMode.BLIND);
                content.put(key, value);
            }
        }
    }

    private static void moveAll(List<Reader> readers, Random random, Supplier<byte[]> keys) {
        for (Reader reader : readers) {
            for (int i = 0; i < 6; i++) {
                reader.cursor.move(random, reader.content, keys.get());
            }
            reader.scanner.move(random, reader.content, keys);
        }
    }

    @Test
    void aLogThatDoesNotFitIsSpilledAsItIsReadAndCanBeFlushed() {
        for (long seed = 1; seed <= SEEDS; seed++) {
            try {
                replayWithoutRoom(new Random(seed), "db" + seed);
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("seed " + seed, e);
            } finally {
                System.clearProperty(MemoryBudget.PROPERTY);
                MemoryBudget.configure();
            }
        }
    }

    private void replayWithoutRoom(Random random, String path) {
        Supplier<byte[]> keys = () -> number(random.nextInt(2000));
        NavigableMap<byte[], byte[]> content = Model.newTree();
        try (Store large = Store.open(path, Stores.tiny(disk).geometry(4096, 64).memtableBytes(2 << 20))) {
            Tree tree = Stores.newTree(large, WriteMode.BLIND);
            for (int commit = 0; commit < 4; commit++) {
                write(large, transaction -> {
                    for (int i = 10 + random.nextInt(15); i > 0; i--) {
                        change(tree, content, random, keys);
                    }
                    byte[] key = keys.get();
                    byte[] operand = new byte[random.nextInt(400_000)];
                    tree.upsert(key, operand, WriteMode.BLIND);
                    content.put(key, Stores.MIX.apply(content.get(key), operand));
                });
            }
            // The other process's copy stays in memory while it reads, and so leaves this one no room.
            large.begin();
            long before = used(MemoryUse.MEMTABLES);
            System.setProperty(MemoryBudget.PROPERTY, "1m");
            try (Store small = Store.open(path, Stores.tiny(disk.anotherProcess()))) {
                Tree seen = small.tree(tree.id());
                for (boolean flushed : new boolean[] {false, true}) {
                    try (Transaction transaction = small.begin()) {
                        assertTrue(used(MemoryUse.MEMTABLES) - before < 300_000);
                        assertEquals(flushed, seen.status().memoryBytes() < 1_000_000);
                        assertEquals(content.size(), seen.count());
                        content.forEach((key, value) -> assertArrayEquals(value, seen.get(key)));
                        ModelReader cursor = new ModelReader(seen.cursor());
                        for (int i = 0; i < 300; i++) {
                            cursor.move(random, content, keys.get());
                        }
                    }
                    for (int steps = 0; small.step(true); steps++) {
                        assertTrue(steps < 10_000);
                    }
                }
            }
        }
    }

    @Test
    void anIdleDatabaseWithNobodyToFlushItForgetsAndReadsTheLogAgain() {
        StoreOptions options = Stores.tiny(disk).geometry(4096, 64).memtableBytes(4 << 20);
        byte[] value = new byte[100_000];
        try (Store idle = Store.open("idle", options);
                Store busy = Store.open("busy", options)) {
            Tree kept = Stores.newTree(idle, WriteMode.BLIND);
            Tree other = Stores.newTree(busy, WriteMode.BLIND);
            long before = used(MemoryUse.MEMTABLES);
            write(idle, transaction -> kept.put(number(1), value, WriteMode.BLIND));
            assertTrue(used(MemoryUse.MEMTABLES) - before >= value.length);

            exhaust();
            write(busy, transaction -> other.put(number(1), number(1), WriteMode.BLIND));
            assertTrue(used(MemoryUse.MEMTABLES) - before < value.length / 10);

            write(idle, transaction -> kept.put(number(2), number(2), WriteMode.BLIND));
            try (Transaction transaction = idle.begin()) {
                assertArrayEquals(value, kept.get(number(1)));
                assertArrayEquals(number(2), kept.get(number(2)));
            }
        }
    }

    @Test
    void aTransactionThatIsRefusedMemorySpillsAndCommitsAll() {
        StoreOptions options = new StoreOptions().files(disk).background(false);
        exhaust();
        try (Store store = Store.open("db", options)) {
            for (WriteMode mode : WriteMode.values()) {
                Tree tree = Stores.newTree(store, mode);
                write(store, transaction -> {
                    for (int i = 0; i < 4000; i++) {
                        tree.put(number(i), new byte[500], mode);
                    }
                    int level = transaction.savepoint();
                    for (int i = 0; i < 4000; i++) {
                        tree.delete(number(i), mode);
                    }
                    transaction.rollbackTo(level);
                    assertTrue(tree.status().memoryBytes() < 200_000);
                    assertTrue(used(MemoryUse.TRANSACTIONS) < 400_000);
                });
                try (Transaction transaction = store.begin()) {
                    assertEquals(4000, tree.count());
                }
            }
            Stores.assertSound(store);
        }
    }

    @Test
    void pagesAndSegmentIndexesAreEvictedAndReadAgain() {
        System.setProperty(MemoryBudget.PROPERTY, "1m");
        try (Store store = Store.open("db", new StoreOptions().files(disk).background(false))) {
            store.setCacheBytes(1 << 30);
            Tree blind = Stores.newTree(store, WriteMode.BLIND);
            Tree pages = Stores.newTree(store, WriteMode.BTREE);
            write(store, transaction -> {
                for (long i = 0; i < 100_000; i++) {
                    blind.put(number(2 * i), number(i), WriteMode.BLIND);
                    pages.put(number(2 * i), number(i), WriteMode.BTREE);
                }
            });
            store.checkpoint();
            for (int round = 0; round < 2; round++) {
                try (Transaction transaction = store.begin()) {
                    for (long i = 0; i < 100_000; i += 7) {
                        assertArrayEquals(number(i), blind.get(number(2 * i)));
                        assertArrayEquals(number(i), pages.get(number(2 * i)));
                        assertNull(blind.get(number(2 * i + 1)));
                    }
                }
                long cached = used(MemoryUse.PAGE_CACHE) + used(MemoryUse.SEGMENT_INDEXES);
                long room = MemoryBudget.roomBytes(MemoryUse.PAGE_CACHE);
                assertTrue(cached > room / 4 && cached <= room, cached + " of " + room);
                exhaust();
            }
        } finally {
            System.clearProperty(MemoryBudget.PROPERTY);
            MemoryBudget.configure();
        }
    }
}
