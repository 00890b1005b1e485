package dev.gemel.mergetree;

import static dev.gemel.mergetree.Stores.assertFails;
import static dev.gemel.mergetree.Stores.assertSound;
import static dev.gemel.mergetree.Stores.bytes;
import static dev.gemel.mergetree.Stores.newTree;
import static dev.gemel.mergetree.Stores.number;
import static dev.gemel.mergetree.Stores.status;
import static dev.gemel.mergetree.Stores.tiny;
import static dev.gemel.mergetree.Stores.write;
import static dev.gemel.mergetree.WriteMode.BLIND;
import static dev.gemel.mergetree.WriteMode.BTREE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.IoMode;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.Synchronous;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.MemoryFileSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
    private final MemoryFileSystem disk = new MemoryFileSystem();

    @Test
    void aClosedDatabaseIsOneSmallFileThatHasEverything(@TempDir Path directory) throws IOException {
        Path file = directory.resolve("db");
        try (Store store = Store.open(file.toString(), new StoreOptions())) {
            write(store, transaction -> {
                Tree tree = store.tree(Store.FIRST_TREE);
                tree.declare(BLIND, Compression.LZ4);
                for (String key : List.of("a", "user/1", "user/2", "users")) {
                    tree.put(bytes(key), bytes(key), BLIND);
                }
            });
        }
        try (Stream<Path> files = Files.list(directory)) {
            assertEquals(List.of(file), files.toList());
        }
        assertTrue(Files.size(file) <= 5 * 4096);
        try (Store store = Store.open(file.toString(), new StoreOptions().readOnly(true));
                Transaction transaction = store.begin()) {
            Cursor cursor = store.tree(Store.FIRST_TREE).cursor();
            cursor.restrictToPrefix(bytes("user/"));
            List<Integer> lastBytes = new ArrayList<>();
            for (boolean more = cursor.first(); more; more = cursor.next()) {
                lastBytes.add(cursor.value()[5] - '0');
            }
            assertEquals(List.of(1, 2), lastBytes);
            assertFails(Kind.READ_ONLY, () -> transaction.beginWrite(true));
        }
    }

    @Test
    void aReadOnlyProcessSeesBlindWritesInTheLog() {
        try (Store store = Store.open("db", tiny(disk));
                Store reader = Store.open("db", tiny(disk.anotherProcess()).readOnly(true))) {
            Tree tree = newTree(store, BLIND);
            for (int i = 1; i <= 300; i++) {
                byte[] key = number(i);
                write(store, transaction -> tree.put(key, key, BLIND));
                store.step(false);
                try (Transaction transaction = reader.begin()) {
                    assertEquals(i, reader.tree(tree.id()).count());
                }
            }
        }
    }

    @Test
    void readersSeeWholeCommitsWhileJobsRun() {
        StoreOptions options =
                tiny(disk).background(true).synchronous(Synchronous.OFF).busyTimeoutMillis(60_000);
        try (Store store = Store.open("db", options)) {
            Tree tree = newTree(store, BLIND);
            AtomicBoolean writing = new AtomicBoolean(true);
            CompletableFuture<Void> reading = CompletableFuture.runAsync(() -> {
                try (Store reader = Store.open("db", options)) {
                    while (writing.get()) {
                        try (Transaction transaction = reader.begin()) {
                            assertEquals(
                                    transaction.property(0),
                                    reader.tree(tree.id()).count());
                        }
                    }
                }
            });
            try {
                for (int rows = 5; rows <= 10_000; rows += 5) {
                    int end = rows;
                    write(store, transaction -> {
                        for (int i = end - 5; i < end; i++) {
                            tree.put(number(i * 0x9E3779B97F4A7C15L), number(i), i % 7 == 0 ? BTREE : BLIND);
                        }
                        transaction.setProperty(0, end);
                    });
                }
            } finally {
                writing.set(false);
                reading.join();
            }
            assertTrue(status(store, tree).mergedBytes() > 0);
            assertSound(store);
        }
    }

    @Test
    void theStampChangesWithOthersCommitsAndWithRollbacks() {
        try (Store store = Store.open("db", tiny(disk));
                Store other = Store.open("db", tiny(disk))) {
            write(store, transaction -> transaction.setProperty(0, 1));
            long stamp = store.transaction().stamp();
            write(store, transaction -> transaction.setProperty(0, 2));
            assertEquals(stamp, store.transaction().stamp());
            write(other, transaction -> transaction.setProperty(0, 3));
            Transaction transaction = store.begin();
            assertNotEquals(stamp, transaction.stamp());
            stamp = transaction.stamp();
            transaction.beginWrite(false);
            transaction.rollback();
            assertNotEquals(stamp, transaction.stamp());
        }
    }

    @Test
    void readingAHotCounterDoesNotGoThroughAllItsOperands() {
        AtomicInteger calls = new AtomicInteger();
        UpsertOperator counting = (value, operand) -> {
            calls.incrementAndGet();
            return Stores.ADD.apply(value, operand);
        };
        try (Store store =
                Store.openMemory(null, new StoreOptions().background(false).upsertOperator(counting))) {
            Tree tree = newTree(store, BLIND);
            for (int i = 1; i <= 2000; i++) {
                write(store, transaction -> tree.upsert(number(0), number(1), BLIND));
                try (Transaction transaction = store.begin()) {
                    assertEquals(i, number(tree.get(number(0))));
                }
            }
            assertTrue(calls.get() < 2000 * 16, calls + " calls");
        }
    }

    @Test
    void aLargeValueGoesToTheBTreeAndIsReadAndExtendedInPart() {
        try (Store store = Store.openTemporary(new StoreOptions())) {
            Tree tree = newTree(store, BLIND);
            write(store, transaction -> tree.put(number(1), new byte[1 << 20], BLIND));
            long logEnd = store.logStatus().end();
            write(store, transaction -> assertTrue(tree.append(number(1), bytes("end"))));
            assertTrue(store.logStatus().end() - logEnd < 10);
            store.begin();
            Cursor cursor = tree.cursor();
            byte[] tail = new byte[3];
            assertTrue(cursor.first());
            assertEquals(3, cursor.readValue(1 << 20, tail, 0, 3));
            assertArrayEquals(bytes("end"), tail);
        }
    }

    @Test
    void aDamagedSegmentIsReportedAndNeverRead() {
        try (Store store = Store.open("db", tiny(disk))) {
            Tree tree = newTree(store, BLIND);
            write(store, transaction -> tree.put(number(1), number(1), BLIND));
            store.checkpoint();
            Transaction transaction = store.begin();
            DataFile file = disk.open("db", true, IoMode.AUTO);
            file.write(tree.segments().get(0).firstPage() * 512L + 5, new byte[] {99}, 0, 1);
            assertFails(Kind.CORRUPT, () -> tree.get(number(1)));
            assertTrue(Stores.problems(transaction).get(0).contains("wrong checksum"));
        }
    }

    @Test
    void misuseIsRefused() {
        try (Store store = Store.open("db", new StoreOptions().files(disk))) {
            Tree tree = newTree(store, BTREE);
            assertFails(Kind.MISUSE, () -> tree.get(number(1)));
            Transaction transaction = store.begin();
            assertFails(Kind.MISUSE, () -> tree.put(number(1), number(1), BLIND));
            assertFails(Kind.MISUSE, store::vacuum);
            assertFails(Kind.MISUSE, () -> store.backup("db"));
            transaction.beginWrite(false);
            assertFails(Kind.MISUSE, () -> tree.upsert(number(1), number(1), BLIND));
            assertFails(Kind.MISUSE, () -> transaction.rollbackTo(0));
            assertFails(Kind.MISUSE, () -> store.tree(Store.FIRST_TREE).drop());
            assertFails(Kind.MISUSE, store::checkpoint);
            tree.drop();
            assertFalse(tree.exists());
            assertFails(Kind.MISUSE, () -> tree.cursor().first());
        }
    }
}
