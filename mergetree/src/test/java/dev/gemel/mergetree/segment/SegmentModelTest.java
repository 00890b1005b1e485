package dev.gemel.mergetree.segment;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.page.Extent;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Random segments against a sorted list, through one writer and one cursor. */
class SegmentModelTest {
    private static final int SEEDS = Boolean.getBoolean("gemel.soak") ? 3000 : 40;

    private final FakeExtents io = new FakeExtents();
    private final SegmentWriter writer = new SegmentWriter(io);
    private final SegmentCursor cursor = new SegmentCursor();
    private List<Entry> entries = List.of();
    private int compressedSegments;
    private int keysAcrossRegions;

    @Test
    void agreesWithASortedList() {
        for (int seed = 0; seed < SEEDS; seed++) {
            try {
                Random random = new Random(seed * 7919L);
                entries = Entry.random(random, 1 + random.nextInt(seed % 4 == 0 ? 4 : 1200));
                cursor.open(build(random, seed));
                scanBothWays();
                for (int i = 0; i < 400; i++) {
                    seekAndWander(random);
                }
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("seed " + seed, e);
            }
        }
        assertTrue(compressedSegments > 0 && keysAcrossRegions > 0);
    }

    private Segment build(Random random, int seed) {
        long promisedPages = 0;
        long keyBytes = 0;
        long valueBytes = 0;
        writer.codec(Codec.values()[seed % 3]);
        for (Entry entry : entries) {
            if (seed % 5 == 0 && random.nextInt(50) == 0) {
                writer.codec(Codec.values()[random.nextInt(3)]);
            }
            promisedPages = writer.pagesWith(1, entry.key().length, entry.value().length);
            entry.addTo(writer);
            keyBytes += entry.key().length;
            valueBytes += entry.value().length;
        }
        assertTrue(writer.seal() <= promisedPages);
        Extent extent = io.allocate(writer.seal() + random.nextInt(3));
        Segment written = writer.write(extent, seed);
        Segment segment = random.nextBoolean() ? written : Segment.open(io, extent);

        segment.check();
        assertTrue(segment.storedBytes() <= SegmentWriter.bytesBound(entries.size(), keyBytes, valueBytes));
        assertEquals(entries.size(), segment.entryCount());
        assertArrayEquals(entries.get(0).key(), segment.minKey());
        assertArrayEquals(entries.get(entries.size() - 1).key(), segment.maxKey());
        compressedSegments += segment.storedBytes() < segment.rawBytes() ? 1 : 0;
        for (Entry entry : entries) {
            byte[] key = entry.key();
            segment.loadFilter();
            assertTrue(segment.mayContain(Segment.hash(key, 0, key.length)));
            int regions = segment.index.find(key, 0, key.length, true) - segment.index.find(key, 0, key.length, false);
            keysAcrossRegions += regions > 1 ? 1 : 0;
        }
        return segment;
    }

    private void scanBothWays() {
        expect(cursor.first(), 0);
        for (int i = 1; i <= entries.size(); i++) {
            expect(cursor.next(), i);
        }
        assertFalse(cursor.previous());
        expect(cursor.last(), entries.size() - 1);
        for (int i = entries.size() - 2; i >= -1; i--) {
            expect(cursor.previous(), i);
        }
    }

    private void seekAndWander(Random random) {
        byte[] near = entries.get(random.nextInt(entries.size())).key();
        byte[] key = switch (random.nextInt(5)) {
            case 0 -> Entry.randomKey(random, 0);
            case 1 -> Arrays.copyOf(near, Math.max(0, near.length + random.nextInt(5) - 3));
            case 2 -> Arrays.copyOf(cursor.keyArray(), cursor.keyLength());
            default -> near;
        };
        boolean own = Arrays.equals(key, 0, key.length, cursor.keyArray(), 0, cursor.keyLength());
        byte[] in = own ? cursor.keyArray() : key;
        int ceiling = countBelow(key, 0);
        int higher = countBelow(key, 1);
        int at = switch (random.nextInt(5)) {
            case 0 -> expect(cursor.seek(in, 0, key.length), ceiling < higher ? ceiling : -1);
            case 1 -> expect(cursor.seekCeiling(in, 0, key.length), ceiling);
            case 2 -> expect(cursor.seekHigher(in, 0, key.length), higher);
            case 3 -> expect(cursor.seekFloor(in, 0, key.length), higher - 1);
            default -> expect(cursor.seekLower(in, 0, key.length), ceiling - 1);
        };
        for (int i = 0; i < 3 && cursor.valid(); i++) {
            at = random.nextBoolean() ? expect(cursor.next(), at + 1) : expect(cursor.previous(), at - 1);
        }
    }

    private int countBelow(byte[] key, int least) {
        int low = 0;
        for (int high = entries.size(); low < high; ) {
            int middle = (low + high) / 2;
            if (Arrays.compareUnsigned(entries.get(middle).key(), key) < least) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private int expect(boolean found, int index) {
        assertEquals(index >= 0 && index < entries.size(), found);
        assertEquals(found, cursor.valid());
        if (found) {
            entries.get(index).assertUnder(cursor);
        }
        return index;
    }
}
