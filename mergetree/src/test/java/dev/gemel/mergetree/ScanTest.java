package dev.gemel.mergetree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.scan.EntryBatch;
import dev.gemel.mergetree.scan.Scannable;
import dev.gemel.mergetree.scan.Scanner;
import dev.gemel.mergetree.scan.Skipping;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.io.MemoryFileSystem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Scans of trees that are large enough for long runs, full batches and whole segments to step over. */
class ScanTest {
    private static final long SEED = Long.getLong("seed", 1);
    private static final int KEYS = 20_000;

    private final Random random = new Random(SEED);
    private final NavigableMap<byte[], byte[]> map = Model.newTree();

    private static Store open() {
        return Store.open(
                "db",
                Stores.tiny(new MemoryFileSystem())
                        .geometry(4096, 8)
                        .memtableBytes(256 << 10)
                        .checkpointFrames(512));
    }

    /** With a prefix of 0 a key fits its head, with 5 its head tells it from some others, and with 20 from none. */
    private static byte[] key(int prefix, int number) {
        byte[] key = new byte[prefix + 3];
        System.arraycopy(Stores.number(number), 5, key, prefix, 3);
        return key;
    }

    private byte[] value() {
        int length = random.nextInt(2000) == 0
                ? random.nextInt(700_000)
                : random.nextInt(random.nextInt(50) == 0 ? 5000 : 60);
        byte[] value = new byte[length];
        for (int i = 0; i < length; i += 9) {
            value[i] = (byte) random.nextInt();
        }
        return value;
    }

    private void write(Tree tree, byte[] key, WriteMode mode, boolean onlyPuts) {
        int choice = onlyPuts ? 100 : random.nextInt(100);
        byte[] value = value();
        if (choice < 15) {
            tree.delete(key, mode);
            map.remove(key);
        } else if (choice < 17) {
            tree.upsert(key, value, mode);
            map.put(key, Stores.MIX.apply(map.get(key), value));
        } else {
            tree.put(key, value, mode);
            map.put(key, value);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "BTREE, NONE, 0, false, false",
        "BLIND, LZ4, 0, true, false",
        "BLIND, LZ4, 0, false, false",
        "BLIND, NONE, 5, false, false",
        "BLIND, ZSTD, 20, false, false",
        "BLIND, LZ4, 20, true, false",
        "BLIND, LZ4, 0, false, true"
    })
    void scansCountsAndSkipsMatchASortedMap(
            WriteMode mode, Compression compression, int prefix, boolean rising, boolean versions) {
        System.out.println("seed " + SEED);
        Supplier<byte[]> keys = () -> key(prefix, random.nextInt(KEYS));
        try (Store store = open()) {
            Tree tree = Stores.newTree(store, mode);
            // So few pages that a transaction's own are spilled, and forks must read them from the log.
            store.setCacheBytes(64 << 10);
            for (int round = 0, next = 0; round < 8; round++) {
                try (Transaction transaction = store.begin()) {
                    transaction.beginWrite(true);
                    tree.declare(mode, compression);
                    for (int i = 0; i < KEYS / 8; i++) {
                        byte[] key = rising ? key(prefix, next++) : keys.get();
                        write(tree, key, round == 0 ? WriteMode.BTREE : mode, rising || round < 4);
                    }
                    ModelScanner.checkRange(random, tree, map, keys);
                    ModelReader reader = new ModelReader(tree.cursor());
                    for (int i = 0; i < 100; i++) {
                        reader.move(random, map, keys.get());
                    }
                    assertSkipsFar(tree);
                    if (versions && round % 3 == 1) {
                        transaction.createVersion("v" + round);
                    }
                    transaction.commit();
                }
                store.step(false);
                store.step(false);
            }
        }
    }

    private void assertSkipsFar(Tree tree) {
        List<byte[]> keys = List.copyOf(map.keySet());
        Cursor cursor = tree.cursor();
        cursor.first();
        int entries = random.nextInt(keys.size());
        assertEquals(entries, ((Skipping) cursor).skip(entries, true, null));
        assertArrayEquals(keys.get(entries), cursor.key());
        assertEquals(keys.size() - 1 - entries, ((Skipping) cursor).skip(Long.MAX_VALUE, true, null));
        assertArrayEquals(map.lastEntry().getValue(), cursor.value());
        assertEquals(keys.size(), tree.count());
    }

    @ParameterizedTest
    @ValueSource(strings = {"b-tree", "rising", "scattered"})
    void rangesAreEstimatedAndCutEvenly(String layout) {
        WriteMode mode = layout.equals("b-tree") ? WriteMode.BTREE : WriteMode.BLIND;
        try (Store store = open()) {
            Tree tree = Stores.newTree(store, mode);
            Stores.write(store, transaction -> {
                for (int i = 0; i < KEYS; i++) {
                    tree.put(key(0, layout.equals("rising") ? i : i * 7919 % KEYS), new byte[60], mode);
                }
            });
            Scannable scannable = (Scannable) tree;
            try (Transaction transaction = store.begin()) {
                for (int size : new int[] {0, 1, 100, 3000, KEYS}) {
                    int from = random.nextInt(KEYS - size + 1);
                    long estimate = scannable.estimateCount(key(0, from), key(0, from + size));
                    assertEquals(size, (double) estimate, size <= 100 ? 0 : size * 0.25, "seed " + SEED);
                }
                List<byte[]> cuts = new ArrayList<>(Arrays.asList(key(0, 1000), key(0, 17_000)));
                cuts.addAll(1, scannable.splitKeys(cuts.get(0), cuts.get(1), 8));
                assertEquals(9, cuts.size());
                for (int i = 0; i < 8; i++) {
                    long count = scannable.count(cuts.get(i), cuts.get(i + 1));
                    assertTrue(count > 1000 && count < 3000, "a part has " + count + " entries");
                }
            }
        }
    }

    /** Each way reads the keys from 200 to about 600, of which the even ones exist. */
    @ParameterizedTest
    @ValueSource(strings = {"scan", "part of a scan", "count", "fork", "skip"})
    void aConcurrentTransactionConflictsWithWhatItHasScannedAndNothingElse(String way) {
        for (int written : new int[] {101, 203, 599, 901}) {
            FileSystem files = new MemoryFileSystem();
            try (Store store = Store.open("db", Stores.tiny(files));
                    Store other = Store.open("db", Stores.tiny(files))) {
                Tree tree = Stores.newTree(store, WriteMode.BLIND);
                Stores.write(store, transaction -> {
                    for (int i = 0; i < 1000; i += 2) {
                        tree.put(key(0, i), new byte[1], i % 6 == 0 ? WriteMode.BLIND : WriteMode.BTREE);
                    }
                });
                try (Transaction transaction = store.begin()) {
                    transaction.beginConcurrent();
                    read(tree, way);
                    tree.put(key(0, 5000), new byte[1], WriteMode.BLIND);
                    Stores.write(
                            other, rival -> other.tree(tree.id()).put(key(0, written), new byte[1], WriteMode.BLIND));
                    if (written > 200 && written < 600) {
                        Stores.assertFails(StorageException.Kind.CONFLICT, transaction::commit);
                    } else {
                        transaction.commit();
                    }
                }
            }
        }
    }

    private static void read(Tree tree, String way) {
        Scannable scannable = (Scannable) tree;
        switch (way) {
            case "count" -> assertEquals(200, scannable.count(key(0, 200), key(0, 600)));
            case "fork" -> scannable.forkScanner(key(0, 200), key(0, 600)).close();
            case "skip" -> {
                Cursor cursor = tree.cursor();
                cursor.seek(key(0, 200), 0, 3);
                assertEquals(200, ((Skipping) cursor).skip(200, true, null));
            }
            default -> {
                Scanner scanner = scannable.scanner();
                EntryBatch batch = new EntryBatch();
                scanner.open(key(0, 200), way.equals("scan") ? key(0, 600) : null, false);
                for (int left = 201; left > 0 && scanner.next(batch, Math.min(left, 50)); ) {
                    left -= batch.count;
                }
            }
        }
    }
}
