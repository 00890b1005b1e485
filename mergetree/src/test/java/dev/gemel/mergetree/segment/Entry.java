package dev.gemel.mergetree.segment;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;

/** An entry as the tests' model holds it. */
record Entry(byte[] key, int kind, long epoch, byte[] value) {
    /** Entries in order, with keys that are often each other's prefixes, and some long runs of versions. */
    static List<Entry> random(Random random, int count) {
        TreeSet<byte[]> keys = new TreeSet<>(Arrays::compareUnsigned);
        int common = new int[] {0, 0, 3, 150}[random.nextInt(4)];
        while (keys.size() < count) {
            keys.add(randomKey(random, common + (random.nextInt(3) == 0 ? 10 : 0)));
        }
        List<Entry> entries = new ArrayList<>();
        for (byte[] key : keys) {
            int versions = random.nextInt(200) == 0 ? 150 : random.nextInt(5) == 0 ? 3 : 1;
            long epoch = versions == 1 ? 0 : random.nextLong(1L << random.nextInt(63));
            for (int i = 0; i < versions; i++, epoch = Math.max(0, epoch - random.nextInt(3))) {
                byte[] value = new byte[random.nextInt(random.nextInt(300) == 0 ? 70_000 : 60)];
                for (int at = 0; at < value.length; at += 20) {
                    value[at] = (byte) random.nextInt();
                }
                entries.add(new Entry(key, random.nextInt(3), epoch, value));
            }
        }
        return entries;
    }

    static byte[] randomKey(Random random, int zeroes) {
        byte[] key = new byte[zeroes + random.nextInt(random.nextInt(20) == 0 ? 200 : 12)];
        for (int i = zeroes; i < key.length; i++) {
            key[i] = (byte) (random.nextInt(3) - 1);
        }
        return key;
    }

    void addTo(SegmentWriter writer) {
        byte[] both = new byte[1 + key.length + value.length];
        System.arraycopy(key, 0, both, 1, key.length);
        System.arraycopy(value, 0, both, 1 + key.length, value.length);
        writer.add(both, 1, key.length, kind, epoch, both, 1 + key.length, value.length);
    }

    void assertUnder(SegmentCursor cursor) {
        assertTrue(cursor.valid());
        assertArrayEquals(key, Arrays.copyOf(cursor.keyArray(), cursor.keyLength()));
        assertEquals(kind, cursor.kind());
        assertEquals(epoch, cursor.epoch());
        int from = cursor.valueOffset();
        assertTrue(Arrays.equals(value, 0, value.length, cursor.valueArray(), from, from + cursor.valueLength()));
    }
}
