package dev.gemel.mergetree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.scan.EntryBatch;
import dev.gemel.mergetree.scan.Scannable;
import dev.gemel.mergetree.scan.Scanner;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.io.MemoryFileSystem;
import java.lang.ref.WeakReference;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What scans and cursors read from the file, and what they hold on to. */
class ScanCostTest {
    private static final int ROWS = 20_000;

    private long readBytes;
    private final FileSystem files = counting(FileSystem.class, new MemoryFileSystem());
    private final Store store =
            Store.open("db", Stores.tiny(files).geometry(4096, 8).memtableBytes(4 << 20));
    private final Tree tree = Stores.newTree(store, WriteMode.BLIND);
    private final Scannable scannable = (Scannable) tree;
    private final EntryBatch batch = new EntryBatch();

    private <T> T counting(Class<T> type, T target) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    readBytes += method.getName().equals("read") ? (int) arguments[3] : 0;
                    Object result = method.invoke(target, arguments);
                    return result instanceof DataFile file ? counting(DataFile.class, file) : result;
                }));
    }

    @AfterEach
    void close() {
        store.close();
    }

    private long bytesReadBy(Runnable reading) {
        try (Transaction transaction = store.begin()) {
            long before = readBytes;
            reading.run();
            return readBytes - before;
        }
    }

    private long scan(int mostEntries) {
        Scanner scanner = scannable.scanner();
        scanner.open(null, null, false);
        long count = 0;
        while (count < mostEntries && scanner.next(batch, mostEntries)) {
            count += batch.count;
        }
        return count;
    }

    private void fill(Compression compression) {
        Stores.write(store, transaction -> {
            tree.declare(WriteMode.BLIND, compression);
            for (int i = 0; i < ROWS; i++) {
                tree.put(Stores.number(i), new byte[50], WriteMode.BLIND);
            }
        });
        store.checkpoint();
    }

    private byte[] putLargeValue(boolean withMergeData) {
        byte[] value = new byte[2 << 20];
        new Random(1).nextBytes(value);
        Stores.write(store, transaction -> {
            tree.put(Stores.number(1), value, WriteMode.BTREE);
            tree.put(Stores.number(2), new byte[1], withMergeData ? WriteMode.BLIND : WriteMode.BTREE);
        });
        store.setCacheBytes(0);
        return value;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void partOfALargeValueCostsOnlyItsPages(boolean withMergeData) {
        byte[] value = putLargeValue(withMergeData);
        byte[] expected = Arrays.copyOfRange(value, 1_000_000, 1_000_100);
        long byCursor = bytesReadBy(() -> {
            Cursor cursor = tree.cursor();
            cursor.first();
            byte[] part = new byte[100];
            assertEquals(value.length, cursor.valueLength());
            cursor.readValue(1_000_000, part, 0, 100);
            assertArrayEquals(expected, part);
        });
        long byScanner = bytesReadBy(() -> {
            assertEquals(2, scan(2));
            byte[] part = new byte[100];
            assertEquals(value.length, batch.valueLength(0));
            batch.readValue(0, 1_000_000, part, 0, 100);
            assertArrayEquals(expected, part);
        });
        assertTrue(
                byCursor > 0 && Math.max(byCursor, byScanner) <= 8 * 4096, byCursor + " and " + byScanner + " bytes");
    }

    @ParameterizedTest
    @ValueSource(strings = {"b-tree", "b-tree under memory", "memory", "segment"})
    void aResetCursorHoldsNoLargeValue(String place) {
        if (place.startsWith("b-tree")) {
            putLargeValue(!place.equals("b-tree"));
        } else {
            Stores.write(store, transaction -> tree.put(Stores.number(1), new byte[200_000], WriteMode.BLIND));
        }
        if (place.equals("segment")) {
            store.checkpoint();
        }
        try (Transaction transaction = store.begin()) {
            Cursor cursor = tree.cursor();
            cursor.first();
            WeakReference<byte[]> array = new WeakReference<>(cursor.valueArray());
            cursor.reset();
            System.gc();
            assertNull(array.get());
            assertTrue(cursor.first());
        }
    }

    @Test
    void aCountStepsOverWholeSegments() {
        fill(Compression.NONE);
        long byScan = bytesReadBy(() -> assertEquals(ROWS, scan(ROWS)));
        long byCount = bytesReadBy(() -> assertEquals(ROWS - 1, scannable.count(Stores.number(1), null)));
        assertTrue(byCount * 8 < byScan, byCount + " of " + byScan + " bytes");
    }

    @Test
    void compressedRegionsAreKeptFromTheSecondScanOn() {
        fill(Compression.LZ4);
        long[] bytes = new long[3];
        Arrays.setAll(bytes, i -> bytesReadBy(() -> assertEquals(ROWS, scan(ROWS))));
        assertTrue(bytes[1] * 2 > bytes[0] && bytes[2] * 4 < bytes[1], Arrays.toString(bytes));
    }

    @Test
    void theHeadOfAQueueIsNotSoughtAmongTheSameTombstonesAgain() {
        fill(Compression.NONE);
        Stores.write(store, transaction -> {
            for (int i = 0; i < ROWS - 1; i++) {
                tree.delete(Stores.number(i), WriteMode.BLIND);
            }
        });
        long first = bytesReadBy(() -> assertEquals(1, scan(1)));
        long second = bytesReadBy(() -> assertEquals(1, scan(1)));
        assertTrue(second * 8 < first, first + " and then " + second + " bytes");
    }
}
