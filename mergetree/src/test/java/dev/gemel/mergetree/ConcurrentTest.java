package dev.gemel.mergetree;

import static dev.gemel.mergetree.Stores.assertFails;
import static dev.gemel.mergetree.Stores.assertSound;
import static dev.gemel.mergetree.Stores.newTree;
import static dev.gemel.mergetree.Stores.number;
import static dev.gemel.mergetree.Stores.tiny;
import static dev.gemel.mergetree.Stores.write;
import static dev.gemel.mergetree.WriteMode.BLIND;
import static dev.gemel.mergetree.WriteMode.BTREE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.io.MemoryFileSystem;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A concurrent transaction, and a writer in another process that commits while it is open. */
class ConcurrentTest {
    private final MemoryFileSystem disk = new MemoryFileSystem();
    private final Store store = Store.open("db", tiny(disk).busyTimeoutMillis(0).upsertOperator(Stores.ADD));
    private final Store other = Store.open("db", tiny(disk.anotherProcess()).upsertOperator(Stores.ADD));
    private final Tree tree = newTree(store, BTREE);
    private final Tree theirs = other.tree(tree.id());

    @BeforeEach
    void fill() {
        write(store, transaction -> {
            for (int key = 10; key <= 50; key += 10) {
                tree.put(number(key), number(0), BTREE);
            }
        });
    }

    @AfterEach
    void check() {
        store.transaction().close();
        assertSound(store);
        store.close();
        other.close();
    }

    /** Returns whether a transaction that does {@code read} and a write can commit after {@code rival}. */
    private boolean survives(Consumer<Cursor> read, Runnable rival) {
        try (Transaction transaction = store.begin()) {
            transaction.beginConcurrent();
            read.accept(tree.cursor());
            long mark = transaction.stamp();
            tree.put(number(0), number(mark), BTREE);
            write(other, unused -> rival.run());
            try {
                transaction.commit();
            } catch (RuntimeException e) {
                assertFails(Kind.CONFLICT, () -> {
                    throw e;
                });
                assertFalse(transaction.isWriter());
                return false;
            }
            assertEquals(mark, number(tree.get(number(0))));
            return true;
        }
    }

    private static void scanFrom20To30(Cursor cursor) {
        for (boolean more = cursor.seekCeiling(number(20), 0, 8); more && number(cursor.key()) <= 30; ) {
            assertEquals(8, cursor.value().length);
            more = cursor.next();
        }
    }

    @ParameterizedTest
    @EnumSource(WriteMode.class)
    void conflictsAreByKeyRange(WriteMode mode) {
        Consumer<Cursor> scan = ConcurrentTest::scanFrom20To30;
        assertTrue(survives(scan, () -> theirs.put(number(10), number(1), mode)), "a neighbour on the same page");
        assertTrue(survives(scan, () -> theirs.put(number(40), number(1), mode)), "the key that ended the scan");
        assertFalse(survives(scan, () -> theirs.put(number(30), number(1), mode)), "a value that was read");
        assertFalse(survives(scan, () -> theirs.put(number(25), number(1), mode)), "a phantom");
        assertFalse(survives(scan, () -> theirs.delete(number(20), mode)), "a delete");
        assertFalse(survives(Cursor::last, () -> theirs.put(number(60), number(1), mode)), "a new last key");
        assertTrue(
                survives(cursor -> tree.peekingCursor().last(), () -> theirs.put(number(70), number(1), mode)),
                "an uncounted read");
    }

    @Test
    void aUniqueKeyCannotBeTakenTwice() {
        byte[] key = number(99);
        assertFalse(survives(
                cursor -> assertTrue(tree.putIfAbsent(key, 0, 8, key, 0, 8, BTREE)),
                () -> theirs.put(key, key, BTREE)));
    }

    @Test
    void nothingOutsideACursorsBoundsConflicts() {
        Consumer<Cursor> probe = cursor -> {
            cursor.restrictToPrefix(number(33));
            cursor.first();
        };
        assertTrue(survives(probe, () -> theirs.put(number(34), number(1), BTREE)));
        assertFalse(survives(probe, () -> theirs.put(number(33), number(1), BTREE)));
    }

    @Test
    void aChangedPropertyOrADroppedTreeConflicts() {
        assertFalse(survives(cursor -> {}, () -> other.transaction().setProperty(0, 1)));
        assertFalse(survives(cursor -> {}, theirs::drop));
    }

    @Test
    void aLargeReadIsComparedToo() {
        write(store, transaction -> tree.put(number(20), new byte[100_000], BTREE));
        Consumer<Cursor> read = cursor -> {
            tree.get(number(20));
            tree.get(number(30));
        };
        assertTrue(survives(read, () -> theirs.put(number(40), number(1), BTREE)));
        assertFalse(survives(read, () -> theirs.put(number(30), number(1), BTREE)));
    }

    @Test
    void upsertsOfOneCounterAddUp() {
        assertTrue(survives(
                cursor -> tree.upsert(number(10), number(1), BLIND),
                () -> theirs.upsert(number(10), number(2), BLIND)));
        store.begin();
        assertEquals(3, number(tree.get(number(10))));
    }

    @Test
    void aCommitThatWasBusyCanBeTriedAgain() {
        Transaction transaction = store.begin();
        transaction.beginConcurrent();
        assertNull(tree.get(number(1)));
        tree.put(number(1), number(1), BTREE);
        write(other, unused -> assertFails(Kind.BUSY, transaction::commit));
        assertTrue(transaction.isConcurrent());
        transaction.commit();
        assertEquals(1, number(tree.get(number(1))));
        assertEquals(0, tree.status().memoryBytes(), "a b-tree write ends in the b-tree");
    }

    @Test
    void numbersAreNotGivenOutTwice() {
        write(other, transaction -> {
            assertEquals(51, theirs.nextNumber(50));
            assertEquals(51, theirs.nextNumber(50), "a lone writer may give a number up");
            store.begin().beginConcurrent();
            assertEquals(52, tree.nextNumber(50));
            assertEquals(53, theirs.nextNumber(51));
            assertEquals(101, tree.nextNumber(100));
            store.transaction().close();
            assertEquals(54, theirs.nextNumber(53));
        });
    }
}
