package dev.gemel.btree;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.StorageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Damage that has got past the pager's checksum may give wrong data, but no hang and no exception but CORRUPT. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BTreeDamageTest {
    private static final int SEEDS = Boolean.getBoolean("gemel.soak") ? 60_000 : 1000;

    private final TestTree test = new TestTree(512, 10_000);
    private final NodeFormat format = new NodeFormat(test.pages.usableBytes());
    private final List<byte[]> keys = new ArrayList<>();
    private final List<Integer> nodePages = new ArrayList<>();

    @BeforeEach
    void fill() {
        Random random = new Random(0);
        for (int i = 0; i < 120; i++) {
            byte[] key = new byte[new int[] {2, 45, 45, 60, 250}[i % 5]];
            key[key.length - 1] = (byte) random.nextInt();
            key[key.length - 2] = (byte) i;
            keys.add(key);
            test.put(key, new byte[i == 60 ? 9000 : i % 9 == 0 ? 700 : 100]);
        }
        assertEquals(2, test.census().height);
        test.pages.commit();
        for (int page : test.pages.inUse()) {
            if (NodeFormat.height(test.pages.read(page)) >= 0) {
                nodePages.add(page);
            }
        }
    }

    @Test
    void randomDamageIsReportedOrHarmless() {
        int refused = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed * 7919L);
            test.pages.rollback();
            damage(random);
            BTree tree = new BTree(test.pages, test.tree.root());
            try {
                boolean sound = problems(tree).isEmpty();
                boolean failed = fails(() -> read(tree));
                failed |= fails(() -> write(tree, random));
                failed |= fails(tree::clear);
                assertFalse(sound && failed, "the check passed a tree that cannot be used");
                refused += failed ? 1 : 0;
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("seed " + seed, e);
            }
        }
        assertTrue(refused > SEEDS / 4, refused + " refused");
    }

    @Test
    void aCycleIsRefused() {
        format.setChild(test.pages.write(test.tree.root()), 0, test.tree.root());
        assertThrows(StorageException.class, test.tree.cursor()::first);
        assertFalse(problems(test.tree).isEmpty());
    }

    @Test
    void theCheckFindsASharedChild() {
        byte[] root = test.pages.write(test.tree.root());
        format.setChild(root, 1, format.child(root, 0));
        assertTrue(problems(test.tree).get(0).endsWith("is used twice"));
    }

    @Test
    void theCheckFindsDisorder() {
        byte[] root = test.pages.write(test.tree.root());
        int first = format.child(root, 0);
        format.setChild(root, 0, format.child(root, 1));
        format.setChild(root, 1, first);
        assertTrue(problems(test.tree).get(0).endsWith("has a key out of order"));
    }

    private void damage(Random random) {
        byte[] page = test.pages.write(nodePages.get(random.nextInt(nodePages.size())));
        int cell = format.cellOffset(page, random.nextInt(format.count(page)));
        for (int n = 1 + random.nextInt(3); n > 0; n--) {
            int at = switch (random.nextInt(4)) {
                case 0 -> random.nextInt(8);
                case 1 -> format.usableBytes - 1 - random.nextInt(16);
                case 2 -> cell;
                default -> random.nextInt(format.usableBytes);
            };
            page[at] = (byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(3) - 1);
        }
    }

    private void read(BTree tree) {
        BTreeCursor cursor = tree.cursor();
        for (cursor.first(); cursor.valid(); cursor.next()) {
            assertEquals(cursor.keyLength(), TestTree.key(cursor).length);
            assertTrue(cursor.valueOffset() + cursor.valueLength() <= cursor.valueArray().length);
        }
        for (byte[] key : keys) {
            cursor.seekLower(key, 0, key.length);
            cursor.previous();
        }
        tree.count();
        tree.estimatePages();
    }

    private void write(BTree tree, Random random) {
        byte[] value = new byte[200];
        for (byte[] key : keys) {
            switch (random.nextInt(4)) {
                case 0 -> tree.put(key, 0, key.length - random.nextInt(2), value, 0, random.nextInt(200));
                case 1 -> tree.append(key, 0, key.length, value, 0, random.nextInt(200));
                default -> tree.delete(key, 0, key.length);
            }
        }
    }

    private static List<String> problems(BTree tree) {
        List<String> problems = new ArrayList<>();
        tree.check(page -> {}, problems::add);
        return problems;
    }

    private static boolean fails(Runnable action) {
        try {
            action.run();
            return false;
        } catch (StorageException e) {
            assertEquals(StorageException.Kind.CORRUPT, e.kind(), e.getMessage());
            return true;
        }
    }
}
