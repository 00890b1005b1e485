package dev.gemel.tests.crash;

import static dev.gemel.tests.crash.Content.bytes;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.StoreOptions;
import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.pager.Synchronous;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * A workload whose content follows from the number of commits, so that any number of threads and processes can share
 * it and each can check it. An instance is the model, for one thread.
 */
final class Tally {
    private static final int KEYS = 500;
    private static final int WRITES = 8;

    private interface Writes {
        /** A null value is a delete. */
        void accept(int tree, String key, String value, WriteMode mode);
    }

    private final List<Map<String, String>> trees = List.of(new TreeMap<>(), new TreeMap<>());
    private long count;

    /** Sizes at which checkpoints, flushes and merges come every few commits. */
    static StoreOptions options() {
        return new StoreOptions()
                .geometry(1024, 8)
                .checkpointFrames(64)
                .memtableBytes(8192)
                .synchronous(Synchronous.NORMAL)
                .busyTimeoutMillis(60_000);
    }

    static Store open(Path file) {
        return Store.open(file.toString(), options());
    }

    static Store openReadOnly(Path file) {
        return Store.open(file.toString(), options().readOnly(true));
    }

    /** Makes the next commit, and returns its number. */
    static long commit(Store store) {
        try (Transaction tx = store.begin()) {
            tx.beginWrite(true);
            long number = write(store);
            tx.commit();
            return number;
        }
    }

    /** Makes the next commit's writes in the open transaction. */
    static long write(Store store) {
        Transaction tx = store.transaction();
        long number = tx.property(0) + 1;
        if (number == 1) {
            tx.setProperty(1, tx.createTree(WriteMode.BTREE, Compression.NONE).id());
            tx.setProperty(2, tx.createTree(WriteMode.BLIND, Compression.LZ4).id());
        }
        writesOf(number, (tree, key, value, mode) -> {
            if (value == null) {
                store.tree(tx.property(1 + tree)).delete(bytes(key), mode);
            } else {
                store.tree(tx.property(1 + tree)).put(bytes(key), bytes(value), mode);
            }
        });
        tx.setProperty(0, number);
        return number;
    }

    private static void writesOf(long number, Writes writes) {
        SplittableRandom random = new SplittableRandom(number);
        for (int i = 0; i < WRITES; i++) {
            int tree = random.nextInt(2);
            String value = random.nextInt(6) == 0 ? null : (number + ";").repeat(random.nextInt(30));
            boolean blind = tree == 1 || random.nextInt(4) == 0;
            writes.accept(tree, "key" + random.nextInt(KEYS), value, blind ? WriteMode.BLIND : WriteMode.BTREE);
        }
    }

    /** Checks the newest commit, and returns its number. */
    long verify(Store store) {
        try (Transaction tx = store.begin()) {
            return verify(tx);
        }
    }

    /** Checks a snapshot, which must not be older than the last one checked. */
    long verify(Transaction tx) {
        long number = tx.property(0);
        if (number < count) {
            throw new AssertionError("commit " + count + " was there, and now the newest is " + number);
        }
        while (count < number) {
            writesOf(++count, (tree, key, value, mode) -> trees.get(tree).compute(key, (same, old) -> value));
        }
        Map<Long, Map<String, String>> expected = Content.empty().trees();
        for (int tree = 0; tree < trees.size() && number > 0; tree++) {
            expected.put(tx.property(1 + tree), trees.get(tree));
        }
        Content.requireEqual("commit " + number, expected, Content.readTrees(tx));
        return number;
    }
}
