package dev.gemel.mergetree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gemel.mergetree.scan.KeyPrefix;
import dev.gemel.mergetree.scan.PrefixSeeking;
import dev.gemel.mergetree.scan.Skipping;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;

/** A long-lived cursor that makes random moves, each checked against a sorted map. */
final class ModelReader {
    private static final int PREFIX_BYTES = 2;

    private final Cursor cursor;
    private byte[] position;
    private byte[] low;
    private byte[] high;

    ModelReader(Cursor cursor) {
        this.cursor = cursor;
    }

    void move(Random random, NavigableMap<byte[], byte[]> whole, byte[] key) {
        if (random.nextInt(40) == 0) {
            int which = random.nextInt(6);
            low = which == 0 || which == 2 ? key : null;
            high = which == 1 ? key : which == 2 ? Arrays.copyOf(key, key.length + random.nextInt(3)) : null;
            cursor.restrict(low, high);
            position = null;
        }
        NavigableMap<byte[], byte[]> map = low == null ? whole : whole.tailMap(low, true);
        map = high == null ? map : map.headMap(high, false);
        int length = key.length;
        switch (random.nextInt(position == null ? 7 : 22)) {
            case 0 -> expect(map.firstEntry(), cursor.first());
            case 1 -> expect(map.lastEntry(), cursor.last());
            case 2 -> expect(map.containsKey(key) ? map.ceilingEntry(key) : null, cursor.seek(key, 0, length));
            case 3 -> expect(map.ceilingEntry(key), cursor.seekCeiling(key, 0, length));
            case 4 -> expect(map.higherEntry(key), cursor.seekHigher(key, 0, length));
            case 5 -> expect(map.floorEntry(key), cursor.seekFloor(key, 0, length));
            case 6 -> expect(map.lowerEntry(key), cursor.seekLower(key, 0, length));
            case 17, 18 -> seekPrefix(map, key, random.nextBoolean());
            case 7 -> refresh(map);
            case 8, 9, 10, 11, 12, 13 -> expect(map.lowerEntry(position), cursor.previous());
            case 14, 15 -> skip(random, map, random.nextBoolean() ? key : null);
            case 16 -> {
                cursor.reset();
                position = null;
            }
            default -> expect(map.higherEntry(position), cursor.next());
        }
    }

    private void skip(Random random, NavigableMap<byte[], byte[]> map, byte[] bound) {
        boolean forward = random.nextBoolean();
        int entries = random.nextInt(random.nextBoolean() ? 5 : 300);
        int moved = 0;
        for (; moved < entries; moved++) {
            byte[] next = forward ? map.higherKey(position) : map.lowerKey(position);
            if (next == null || (bound != null && (Arrays.compareUnsigned(next, bound) >= 0) == forward)) {
                break;
            }
            position = next;
        }
        assertEquals(moved, ((Skipping) cursor).skip(entries, forward, bound));
        assertArrayEquals(position, cursor.key());
        if (moved > 0) {
            expect(map.ceilingEntry(position), true);
        }
    }

    private void seekPrefix(NavigableMap<byte[], byte[]> map, byte[] key, boolean filtered) {
        int length = Math.min(key.length, PREFIX_BYTES);
        Map.Entry<byte[], byte[]> first = map.ceilingEntry(Arrays.copyOf(key, length));
        boolean has = first != null
                && first.getKey().length >= length
                && Arrays.equals(first.getKey(), 0, length, key, 0, length);
        KeyPrefix rule =
                filtered && length == PREFIX_BYTES ? (bytes, offset, size) -> Math.min(size, PREFIX_BYTES) : null;
        expect(has ? first : null, ((PrefixSeeking) cursor).seekPrefix(key, length, rule));
    }

    private void refresh(NavigableMap<byte[], byte[]> map) {
        assertEquals(map.containsKey(position), cursor.refresh());
        if (map.containsKey(position)) {
            assertArrayEquals(map.get(position), cursor.value());
        }
    }

    private void expect(Map.Entry<byte[], byte[]> entry, boolean found) {
        assertEquals(entry != null, found);
        assertEquals(found, cursor.valid());
        position = found ? entry.getKey() : null;
        if (found) {
            assertArrayEquals(entry.getKey(), cursor.key());
            byte[] array = cursor.valueArray();
            assertArrayEquals(
                    entry.getValue(),
                    Arrays.copyOfRange(array, cursor.valueOffset(), cursor.valueOffset() + cursor.valueLength()));
        }
    }
}
