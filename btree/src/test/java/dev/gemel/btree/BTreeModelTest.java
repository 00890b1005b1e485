package dev.gemel.btree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** Random histories of writes, cursor moves, commits and rollbacks, against a sorted map. */
class BTreeModelTest {
    private static final int SEEDS = Boolean.getBoolean("gemel.soak") ? 400 : 8;
    private static final int STEPS = 12_000;

    private final TreeSet<String> reached = new TreeSet<>();

    @Test
    void agreesWithASortedMap() {
        for (int seed = 0; seed < SEEDS; seed++) {
            try {
                new History(seed).run();
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("seed " + seed, e);
            }
        }
        assertEquals(
                "[internal merge, internal split, leaf merge, leaf split, omitted separator, overflow tree,"
                        + " overflowing key, overflowing value, root collapse]",
                reached.toString());
    }

    private final class History {
        private final int seed;
        private final Random random;
        private final TestTree test;
        private final BTreeCursor[] cursors = new BTreeCursor[3];
        /** The key that each cursor should be on, or null. */
        private final byte[][] positions = new byte[3][];

        private TreeMap<byte[], byte[]> model = new TreeMap<>(Arrays::compareUnsigned);
        private TreeMap<byte[], byte[]> committed = new TreeMap<>(model);
        private Census last;
        private long counter;

        History(int seed) {
            this.seed = seed;
            random = new Random(seed * 7919L);
            test = new TestTree(seed % 8 == 7 ? 4096 : 512, seed % 3 == 0 ? 4 : 10_000);
            Arrays.setAll(cursors, i -> test.tree.cursor());
            test.pages.commit();
            last = test.census();
        }

        void run() {
            for (int step = 0; step < STEPS; step++) {
                if (random.nextInt(3) == 0) {
                    move(random.nextInt(cursors.length));
                } else {
                    write(step < STEPS * 0.6 ? 15 : 85);
                }
                if (step % 400 == 0) {
                    if (step % 1200 == 0) {
                        test.tree.pack();
                        // The root was the first page, so it stays where it is.
                        assertEquals(test.tree.root(), test.tree.lower(test.pages.pageCount() / 2));
                    }
                    verify();
                    commit();
                } else if (random.nextInt(1500) == 0) {
                    rollback();
                }
            }
            while (!model.isEmpty()) {
                assertTrue(test.delete(model.pollFirstEntry().getKey()));
            }
            verify();
            assertEquals(1, test.pages.pageCount());
        }

        private void commit() {
            test.pages.commit();
            committed = new TreeMap<>(model);
        }

        private void rollback() {
            test.tree.detachCursors();
            test.pages.rollback();
            model = new TreeMap<>(committed);
        }

        private void write(int deletePercent) {
            if (random.nextInt(100) < deletePercent) {
                byte[] key = existingKey();
                assertEquals(model.remove(key) != null, test.tree.delete(padded(key), 3, key.length));
                return;
            }
            byte[] key = random.nextInt(5) == 0 ? existingKey() : newKey();
            byte[] old = model.get(key);
            boolean alike = old != null && old.length > 0 && random.nextInt(3) == 0;
            byte[] value = alike ? old.clone() : newValue();
            if (alike) {
                value[random.nextInt(value.length)]++;
            }
            switch (random.nextInt(8)) {
                case 0 -> {
                    assertEquals(
                            old == null, test.tree.putIfAbsent(padded(key), 3, key.length, value, 0, value.length));
                    model.putIfAbsent(key, value);
                }
                case 1 -> {
                    assertEquals(old != null, test.tree.append(key, 0, key.length, padded(value), 3, value.length));
                    model.computeIfPresent(key, (unused, start) -> joined(start, value));
                }
                default -> {
                    assertEquals(old == null, test.tree.put(key, 0, key.length, padded(value), 3, value.length));
                    model.put(key, value);
                }
            }
        }

        private void move(int which) {
            BTreeCursor cursor = cursors[which];
            byte[] at = positions[which];
            byte[] key = random.nextBoolean() ? existingKey() : newKey();
            byte[] in = padded(key);
            switch (random.nextInt(at == null ? 7 : 16)) {
                case 0 -> expect(which, cursor.first(), model.firstEntry());
                case 1 -> expect(which, cursor.last(), model.lastEntry());
                case 2 ->
                    expect(
                            which,
                            cursor.seek(in, 3, key.length),
                            model.containsKey(key) ? model.ceilingEntry(key) : null);
                case 3 -> expect(which, cursor.seekCeiling(in, 3, key.length), model.ceilingEntry(key));
                case 4 -> expect(which, cursor.seekHigher(in, 3, key.length), model.higherEntry(key));
                case 5 -> expect(which, cursor.seekFloor(in, 3, key.length), model.floorEntry(key));
                case 6 -> expect(which, cursor.seekLower(in, 3, key.length), model.lowerEntry(key));
                case 7 -> {
                    assertEquals(model.containsKey(at), cursor.refresh());
                    assertArrayEquals(at, TestTree.key(cursor));
                    if (model.containsKey(at)) {
                        expect(which, true, model.ceilingEntry(at));
                    }
                }
                case 8 ->
                    assertEquals(
                            model.remove(at) != null,
                            test.tree.delete(cursor.keyArray(), cursor.keyOffset(), cursor.keyLength()));
                case 9, 10, 11 -> expect(which, cursor.previous(), model.lowerEntry(at));
                default -> expect(which, cursor.next(), model.higherEntry(at));
            }
        }

        private void expect(int which, boolean found, Map.Entry<byte[], byte[]> entry) {
            BTreeCursor cursor = cursors[which];
            assertEquals(entry != null, found);
            assertEquals(found, cursor.valid());
            positions[which] = found ? entry.getKey() : null;
            if (found) {
                byte[] value = entry.getValue();
                assertArrayEquals(entry.getKey(), TestTree.key(cursor));
                assertArrayEquals(value, TestTree.value(cursor));
                int from = random.nextInt(value.length + 1);
                byte[] part = new byte[random.nextInt(700)];
                int count = cursor.readValue(from, part, 0, part.length);
                assertEquals(Math.min(part.length, value.length - from), count);
                assertTrue(Arrays.equals(value, from, from + count, part, 0, count));
            }
        }

        private void verify() {
            assertEquals(model.size(), test.check());
            assertEquals(model.size(), test.tree.count());
            BTreeCursor cursor = test.tree.cursor();
            cursor.first();
            for (Map.Entry<byte[], byte[]> entry : model.entrySet()) {
                assertArrayEquals(entry.getKey(), TestTree.key(cursor));
                assertArrayEquals(entry.getValue(), TestTree.value(cursor));
                cursor.next();
            }
            assertEquals(false, cursor.valid());

            Census now = test.census();
            note(now.leaves > last.leaves, "leaf split");
            note(now.leaves < last.leaves, "leaf merge");
            note(now.height == last.height && now.internalNodes > last.internalNodes, "internal split");
            note(now.height == last.height && now.internalNodes < last.internalNodes, "internal merge");
            note(now.height < last.height, "root collapse");
            note(now.omittedSeparators > 0, "omitted separator");
            note(now.overflowingKeys > 0, "overflowing key");
            note(now.overflowingValues > 0, "overflowing value");
            note(now.overflowDepth > 0, "overflow tree");
            last = now;
        }

        private void note(boolean happened, String event) {
            if (happened) {
                reached.add(event);
            }
        }

        private byte[] existingKey() {
            byte[] key = seed % 4 == 1 ? TestTree.number(random.nextLong(counter + 1)) : newKey();
            byte[] next = model.ceilingKey(key);
            return next == null ? key : next;
        }

        /** Each seed has a shape: short, rising, long separators that are kept, or long ones of every kind. */
        private byte[] newKey() {
            if (seed % 4 == 1) {
                return TestTree.number(random.nextInt(10) == 0 ? random.nextLong(counter + 1) : ++counter);
            }
            int[] prefixes = seed % 4 == 0
                    ? new int[] {0}
                    : seed % 4 == 2 ? new int[] {0, 40} : new int[] {0, 48, 130, 220, 1100};
            int prefix = prefixes[random.nextInt(prefixes.length)];
            byte[] key = new byte[prefix + random.nextInt(14)];
            Arrays.fill(key, 0, prefix, (byte) 1);
            for (int i = prefix; i < key.length; i++) {
                key[i] = (byte) (random.nextInt(3) - 1);
            }
            return key;
        }

        private byte[] newValue() {
            int kind = random.nextInt(200);
            return TestTree.bytes(random, random.nextInt(kind == 0 ? 12_000 : kind < 6 ? 1500 : kind < 50 ? 240 : 20));
        }

        private static byte[] padded(byte[] bytes) {
            byte[] padding = {7, 7, 7};
            return joined(joined(padding, bytes), padding);
        }

        private static byte[] joined(byte[] start, byte[] end) {
            byte[] all = Arrays.copyOf(start, start.length + end.length);
            System.arraycopy(end, 0, all, start.length, end.length);
            return all;
        }
    }
}
