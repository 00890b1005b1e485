package dev.gemel.btree;

import static dev.gemel.btree.TestTree.number;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.StorageException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;

/** What the model test cannot see: how full pages are, how many are touched, and the bulk operations. */
class BTreeTest {
    private static final int ROWS = 20_000;
    private static final byte[] ROW = new byte[40];

    @Test
    void appendsFillPagesAndRarelyDescend() {
        TestTree test = new TestTree(4096, 10_000);
        for (int i = 0; i < ROWS; i++) {
            test.put(number(i), ROW);
        }
        assertTrue(test.pages.reads < ROWS / 10, test.pages.reads + " reads");
        assertTrue(test.census().leafFill() > 0.98);
        assertEquals(ROWS, test.check());
        assertEquals(ROWS, (double) test.tree.estimateCount(), ROWS * 0.02);
    }

    @Test
    void randomInsertsAndDeletesKeepPagesWellFilled() {
        TestTree test = new TestTree(4096, 10_000);
        Random random = new Random(1);
        for (int i = 0; i < ROWS; i++) {
            test.put(number(random.nextLong()), ROW);
        }
        assertTrue(test.census().leafFill() > 0.78, "fill " + test.census().leafFill());
        assertEquals(ROWS, (double) test.tree.estimateCount(), ROWS * 0.2);
        assertEquals(test.pages.pageCount(), (double) test.tree.estimatePages(), test.pages.pageCount() * 0.2);

        random = new Random(1);
        for (int i = 0; i < ROWS * 0.9; i++) {
            assertTrue(test.delete(number(random.nextLong())));
        }
        assertTrue(test.census().leafFill() > 0.45, "fill " + test.census().leafFill());
        assertEquals(ROWS / 10, test.check());
    }

    @Test
    void keysAreFoundHoweverUnevenlyTheyAreSpread() {
        List<LongUnaryOperator> spreads = List.of(
                i -> i, i -> i * i * i, i -> i << 51, i -> i * 0x9E3779B97F4A7C15L, i -> (i % 5) << 61 | i, i -> ~i);
        for (LongUnaryOperator spread : spreads) {
            TestTree test = new TestTree(4096, 10_000);
            TreeSet<byte[]> keys = new TreeSet<>(Arrays::compareUnsigned);
            for (int i = 0; i < 6000; i += 2) {
                keys.add(number(spread.applyAsLong(i)));
                test.put(number(spread.applyAsLong(i)), ROW);
            }
            BTreeCursor cursor = test.tree.cursor();
            for (int i = 0; i < 6001; i++) {
                byte[] key = Arrays.copyOf(number(spread.applyAsLong(i * 1237L % 6001)), 7 + i % 3);
                byte[] found = cursor.seekCeiling(key, 0, key.length)
                        ? Arrays.copyOfRange(cursor.keyArray(), cursor.keyOffset(), cursor.keyOffset() + 8)
                        : null;
                assertArrayEquals(keys.ceiling(key), found);
            }
        }
    }

    @Test
    void aBulkLoadOfAnySizeIsSoundAndFull() {
        for (int count = 0; count < 1500; count += count < 150 ? 1 : 37) {
            TestTree test = new TestTree(512, 3);
            BTreeBuilder builder = test.tree.builder();
            int prefix = new int[] {0, 40, 300}[count % 3];
            for (int i = 0; i < count; i++) {
                byte[] key = prefixed(prefix, i);
                builder.add(key, 0, key.length, ROW, 0, ROW.length);
            }
            builder.finish();
            assertEquals(count, test.check());
            assertTrue(count < 200 || test.census().leafFill() > 0.85);
            BTreeCursor cursor = test.tree.cursor();
            for (int i = 0; i < count; i += 7) {
                assertTrue(cursor.seek(prefixed(prefix, i), 0, prefix + 8));
            }
        }
    }

    @Test
    void aBulkLoadRefusesDisorderAndATreeWithEntries() {
        TestTree test = new TestTree(512, 3);
        BTreeBuilder builder = test.tree.builder();
        builder.add(number(2), 0, 8, ROW, 0, 0);
        assertThrows(StorageException.class, () -> builder.add(number(2), 0, 8, ROW, 0, 0));
        assertThrows(StorageException.class, () -> builder.add(number(1), 0, 8, ROW, 0, 0));
        builder.finish();
        assertThrows(StorageException.class, builder::finish);
        assertThrows(StorageException.class, test.tree::builder);
    }

    @Test
    void aLargeValueIsExtendedAndReadInPartsWithFewPages() {
        TestTree test = new TestTree(512, 10_000);
        byte[] whole = TestTree.bytes(new Random(2), 7_500_000);
        byte[] key = number(1);
        test.put(key, new byte[0]);
        for (int size = 0, step = 1; size < whole.length; size += step, step = step * 3 / 2 + 1) {
            assertTrue(test.tree.append(key, 0, 8, whole, size, Math.min(step, whole.length - size)));
        }
        assertEquals(3, test.census().overflowDepth);
        BTreeCursor cursor = test.tree.cursor();
        assertTrue(cursor.first());
        assertArrayEquals(whole, TestTree.value(cursor));

        test.pages.reads = test.pages.writes = 0;
        byte[] part = new byte[100];
        assertEquals(100, cursor.readValue(5_000_000, part, 0, 100));
        assertArrayEquals(Arrays.copyOfRange(whole, 5_000_000, 5_000_100), part);
        test.tree.append(key, 0, 8, part, 0, 100);
        assertTrue(test.pages.reads < 30 && test.pages.writes < 6);
        assertEquals(1, test.check());
    }

    @Test
    void clearAndDropFreeEveryPage() {
        TestTree test = new TestTree(512, 3);
        BTreeCursor cursor = test.tree.cursor();
        for (boolean drop : new boolean[] {false, true}) {
            for (int i = 0; i < 500; i++) {
                test.put(prefixed(i % 400, i), new byte[i * 20]);
            }
            assertTrue(cursor.first());
            if (drop) {
                test.tree.drop();
                assertEquals(0, test.pages.pageCount());
            } else {
                test.tree.clear();
                assertEquals(0, test.check());
                assertFalse(cursor.next());
            }
        }
    }

    @Test
    void aCursorCanRewriteEachEntryFromItsOwnArrays() {
        TestTree test = new TestTree(512, 10_000);
        for (int i = 0; i < 1000; i++) {
            test.put(number(i), new byte[0]);
        }
        BTreeCursor c = test.tree.cursor();
        for (c.first(); c.valid(); c.next()) {
            test.tree.put(c.keyArray(), c.keyOffset(), 8, c.keyArray(), c.keyOffset(), 8);
        }
        int count = 1000;
        for (c.last(); c.valid(); c.previous()) {
            assertArrayEquals(number(--count), TestTree.value(c));
        }
        assertEquals(0, count);
    }

    @Test
    void manyOpenCursorsAllSurviveAWrite() {
        TestTree test = new TestTree(512, 10_000);
        BTreeCursor[] cursors = new BTreeCursor[600];
        for (int i = 0; i <= cursors.length; i++) {
            test.put(number(2L * i), ROW);
        }
        for (int i = 0; i < cursors.length; i++) {
            cursors[i] = test.tree.cursor();
            cursors[i].seek(number(2L * i), 0, 8);
        }
        for (int i = 0; i < cursors.length; i++) {
            test.put(number(2L * i + 1), ROW);
        }
        for (int i = 0; i < cursors.length; i++) {
            assertTrue(cursors[i].next());
            assertArrayEquals(number(2L * i + 1), TestTree.key(cursors[i]));
        }
    }

    private static byte[] prefixed(int zeroes, long value) {
        byte[] key = new byte[zeroes + 8];
        System.arraycopy(number(value), 0, key, zeroes, 8);
        return key;
    }
}
