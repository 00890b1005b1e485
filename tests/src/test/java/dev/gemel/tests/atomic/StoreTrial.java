package dev.gemel.tests.atomic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.StoreOptions;
import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.MemoryFileSystem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;

/**
 * Runs one operation of the store over a {@link Tripwire}, and checks what is left. Each transaction sets all rows of a
 * b-tree and two blind trees to one number, so a mixture shows as two numbers.
 */
public final class StoreTrial implements BiConsumer<String, Tripwire> {
    private static final int ROWS = 12;
    private static final int OLD = 2;
    private static final int NEW = 3;
    private static final int LATER = 4;
    private static final long[] TREES = {3, 4, 5};
    private static final WriteMode[] MODES = {WriteMode.BTREE, WriteMode.BLIND, WriteMode.BLIND};

    /** What is tried. */
    public enum Operation {
        COMMIT,
        /** Its pages have spilled, and its blind writes were flushed. */
        LARGE_COMMIT,
        /** With versions kept, and so much in memory that the commit flushes it. */
        FLUSHING_COMMIT,
        CONCURRENT_COMMIT,
        ROLLBACK,
        ROLLBACK_TO_SAVEPOINT,
        /** Freezing, flushing, merging, folding and linking. */
        BACKGROUND_STEPS,
        CHECKPOINT
    }

    private MemoryFileSystem disk;
    private Store store;
    private Transaction transaction;

    private static Store open(MemoryFileSystem files) {
        return Store.open(
                "db",
                new StoreOptions()
                        .files(files)
                        .geometry(512, 8)
                        .checkpointFrames(8)
                        .memtableBytes(2048)
                        .mergeThreads(1)
                        .busyTimeoutMillis(0)
                        .background(false));
    }

    @Override
    public void accept(String name, Tripwire wire) {
        Operation operation = Operation.valueOf(name);
        disk = new MemoryFileSystem();
        store = open(disk);
        store.setCacheBytes(0);
        Store neighbour = open(disk);
        Store stranger = open(disk.anotherProcess());
        prepare(operation);
        transaction = store.begin();
        Set<Integer> allowed = switch (operation) {
            case COMMIT, FLUSHING_COMMIT -> commit(wire, false, 20);
            case LARGE_COMMIT -> commit(wire, false, 700);
            case CONCURRENT_COMMIT -> commit(wire, true, 20);
            case ROLLBACK -> rollback(wire);
            case ROLLBACK_TO_SAVEPOINT -> rollbackToSavepoint(wire);
            case BACKGROUND_STEPS -> maintain(wire, this::stepThroughAll);
            case CHECKPOINT -> maintain(wire, store::checkpoint);
        };
        transaction.rollback();
        if (!transaction.isOpen()) {
            // It failed while it moved to a newer snapshot, and so has none.
            store.begin();
        }
        int seen = numberIn(store, transaction);
        transaction.close();
        StorageException refusal = refusal(() -> writeOtherRows(store));
        if (refusal != null) {
            // Only a stack overflow can strike while a commit is published, or a lock is given up.
            assertEquals(Tripwire.Kind.ONE_CALL, wire.kind(), refusal.toString());
            assertTrue(refusal.getMessage().matches(".*(takes no more writes|is locked).*"), refusal.toString());
            expectWhole(List.of(store, neighbour, stranger), allowed, refusal);
            return;
        }
        assertTrue(allowed.contains(seen), "it has " + seen + ", not " + allowed);
        expectAll(List.of(store, neighbour, stranger), seen);
        set(stranger, LATER, 20);
        store.checkpoint();
        expectAll(List.of(store, neighbour, stranger), LATER);
        closeAll(List.of(store, neighbour, stranger));
        try (Store again = open(disk)) {
            expectAll(List.of(again), LATER);
        }
    }

    /** The log is about to wrap, and there are levels to merge and to fold. */
    private void prepare(Operation operation) {
        try (Transaction creating = store.begin()) {
            creating.beginWrite(true);
            creating.createTree(WriteMode.BTREE, Compression.NONE);
            creating.createTree(WriteMode.BLIND, Compression.LZ4);
            creating.createTree(WriteMode.BTREE, Compression.NONE);
            if (operation == Operation.FLUSHING_COMMIT) {
                creating.createVersion("first");
            }
            creating.commit();
        }
        set(store, 1, 20);
        store.checkpoint();
        set(store, OLD, 20);
        if (operation == Operation.FLUSHING_COMMIT || operation.compareTo(Operation.BACKGROUND_STEPS) >= 0) {
            set(store, OLD, 20);
        }
    }

    private Set<Integer> commit(Tripwire wire, boolean concurrent, int valueBytes) {
        if (concurrent) {
            transaction.beginConcurrent();
        } else {
            transaction.beginWrite(true);
        }
        transaction.savepoint();
        put(store, NEW, valueBytes);
        if (wire.run(transaction::commit) == null) {
            return Set.of(NEW);
        } else if (transaction.isWriter() && refusal(transaction::commit) == null) {
            // It failed before it had done anything, so the second commit was a real one.
            return Set.of(NEW);
        }
        assertThrows(StorageException.class, transaction::commit);
        return Set.of(OLD);
    }

    private Set<Integer> rollback(Tripwire wire) {
        transaction.beginWrite(true);
        put(store, NEW, 700);
        put(store, NEW, 20);
        Cursor open = store.tree(TREES[0]).cursor();
        assertTrue(open.first());
        boolean failed = wire.run(transaction::rollback) != null;
        // A program that ignores the failure commits everything or nothing.
        return failed && transaction.isWriter() && refusal(transaction::commit) == null ? Set.of(NEW) : Set.of(OLD);
    }

    private Set<Integer> rollbackToSavepoint(Tripwire wire) {
        transaction.beginWrite(true);
        put(store, NEW, 700);
        put(store, NEW, 20);
        int level = transaction.savepoint();
        put(store, LATER, 700);
        Throwable failure = wire.run(() -> {
            transaction.rollbackTo(level);
            transaction.releaseSavepoint(level);
            transaction.savepoint();
        });
        if (refusal(transaction::commit) == null) {
            return failure == null ? Set.of(NEW) : Set.of(NEW, LATER);
        }
        assertNotNull(failure);
        return Set.of(OLD);
    }

    private Set<Integer> maintain(Tripwire wire, Tripwire.Action work) {
        transaction.close();
        wire.run(work);
        store.begin();
        return Set.of(OLD);
    }

    private void stepThroughAll() {
        for (int steps = 0; store.step(true); steps++) {
            assertTrue(steps < 100);
        }
    }

    private static void put(Store target, int number, int valueBytes) {
        byte[] value = new byte[valueBytes];
        Arrays.fill(value, (byte) number);
        for (int i = 0; i < TREES.length; i++) {
            for (byte row = 0; row < ROWS; row++) {
                target.tree(TREES[i]).put(new byte[] {row}, value, MODES[i]);
            }
        }
    }

    private static void set(Store target, int number, int valueBytes) {
        try (Transaction writing = target.begin()) {
            writing.beginWrite(true);
            put(target, number, valueBytes);
            writing.commit();
        }
    }

    /** Later commits take the log positions of one that failed, and so bring out what it left in memory. */
    private static void writeOtherRows(Store target) {
        for (byte row = 0; row < 4; row++) {
            try (Transaction writing = target.begin()) {
                writing.beginWrite(true);
                target.tree(Store.FIRST_TREE).put(new byte[] {row}, new byte[1500], WriteMode.BTREE);
                writing.commit();
            }
        }
    }

    private static StorageException refusal(Runnable action) {
        try {
            action.run();
            return null;
        } catch (StorageException e) {
            return e;
        }
    }

    private static int numberIn(Store target, Transaction reading) {
        Set<Integer> numbers = new TreeSet<>();
        for (long tree : TREES) {
            for (byte row = 0; row < ROWS; row++) {
                numbers.add((int) target.tree(tree).get(new byte[] {row})[0]);
            }
        }
        assertEquals(1, numbers.size(), "half of a transaction: " + numbers);
        List<String> problems = new ArrayList<>();
        reading.check(problems::add);
        assertEquals(List.of(), problems);
        return numbers.iterator().next();
    }

    private static int numberIn(Store target) {
        try (Transaction reading = target.begin()) {
            return numberIn(target, reading);
        }
    }

    private static void expectAll(List<Store> stores, int number) {
        for (Store each : stores) {
            assertEquals(number, numberIn(each));
        }
    }

    /** A commit that failed while it was published may be there or not, but it is whole. */
    private void expectWhole(List<Store> stores, Set<Integer> allowed, StorageException refusal) {
        boolean inDoubt = refusal.kind() != StorageException.Kind.BUSY;
        for (Store each : stores) {
            int number = numberIn(each);
            assertTrue(allowed.contains(number) || (inDoubt && number == NEW), "it has " + number);
        }
        if (inDoubt) {
            closeAll(stores);
            try (Store again = open(disk)) {
                int number = numberIn(again);
                assertTrue(allowed.contains(number) || number == NEW, "it has " + number);
                set(again, LATER, 20);
            }
        }
    }

    private static void closeAll(List<Store> stores) {
        for (Store each : stores) {
            each.close();
        }
    }
}
