package dev.gemel.mergetree.segment;

import java.util.Arrays;

/**
 * A segment's index in memory: where each region is, and which one can hold a key. A search runs over one array of
 * numbers, the eight bytes of each bound after the prefix that all keys share, and looks at whole bounds only on a tie.
 */
final class RegionIndex {
    /** The most that a region adds to the stored index, beside its bound. */
    static final int MAX_ENTRY_BYTES = 14;

    private final byte[] minKey;
    private final int prefixLength;
    private final long[] heads;
    /** For each region its offset and then its checksum; at the end, the offset after the last. */
    private final int[] places;

    private final byte[] bounds;
    private final int[] boundOffsets;

    /** Decodes a stored index, and throws {@link IndexOutOfBoundsException} if it is malformed. */
    RegionIndex(byte[] bytes, int offset, Description description) {
        ByteSource in = new ByteSource();
        in.bytes = bytes;
        in.position = offset;
        in.limit = offset + description.indexBytes();
        int minLength = in.length();
        minKey = Arrays.copyOfRange(bytes, in.skip(minLength), in.position);

        int count = description.regionCount();
        places = new int[2 * count + 1];
        boundOffsets = new int[count + 1];
        ByteSink allBounds = new ByteSink();
        int shared = minLength;
        for (int i = 0; i < count; i++) {
            int storedLength = in.length();
            if (storedLength == 0 || storedLength > description.regionsBytes() - places[2 * i]) {
                throw new IndexOutOfBoundsException("a region lies outside the segment");
            }
            places[2 * i + 1] = Bytes.i32(bytes, in.skip(4));
            places[2 * i + 2] = places[2 * i] + storedLength;
            int length = in.length();
            int at = in.skip(length);
            allBounds.put(bytes, at, length);
            boundOffsets[i + 1] = allBounds.size;
            shared = Bytes.commonPrefix(minKey, 0, bytes, at, Math.min(shared, length));
        }
        bounds = Arrays.copyOf(allBounds.bytes, allBounds.size);
        prefixLength = shared;
        heads = new long[count];
        for (int i = 0; i < count; i++) {
            heads[i] = Bytes.head(bounds, boundOffsets[i] + shared, boundLength(i) - shared);
        }
    }

    /** Begins a stored index. */
    static void encodeMinKey(ByteSink out, byte[] key, int offset, int length) {
        out.putVarint(length);
        out.put(key, offset, length);
    }

    static void encodeRegion(ByteSink out, int storedLength, int checksum, byte[] bound, int offset, int length) {
        out.putVarint(storedLength);
        out.putFixed(checksum, 4);
        out.putVarint(length);
        out.put(bound, offset, length);
    }

    int count() {
        return heads.length;
    }

    /** Where a region starts; for the count, where the last one ends. */
    int offset(int region) {
        return places[2 * region];
    }

    int checksum(int region) {
        return places[2 * region + 1];
    }

    byte[] minKey() {
        return minKey.clone();
    }

    byte[] maxKey() {
        return bound(count() - 1);
    }

    /** A copy of a key that is at least the region's last. */
    byte[] bound(int region) {
        return Arrays.copyOfRange(bounds, boundOffsets[region], boundOffsets[region + 1]);
    }

    long memoryBytes() {
        return (long) minKey.length + bounds.length + 20L * count();
    }

    /** The first region whose bound is not below the key, or if {@code strict} is above it; else the count. */
    int find(byte[] key, int offset, int length, boolean strict) {
        int order = Bytes.compare(key, offset, Math.min(length, prefixLength), minKey, 0, prefixLength);
        if (order != 0) {
            return order < 0 ? 0 : count();
        }
        long head = Bytes.head(key, offset + prefixLength, length - prefixLength);
        int low = 0;
        // Halving without a branch on the outcome, which random keys would mispredict half of the time.
        for (int span = count(); span > 1; ) {
            int half = span >>> 1;
            low = heads[low + half - 1] < head ? low + half : low;
            span -= half;
        }
        if (heads[low] != head) {
            return heads[low] < head ? low + 1 : low;
        }
        for (int high = count(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (heads[middle] == head && compareBound(middle, key, offset, length) < (strict ? 1 : 0)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    int compareBound(int region, byte[] key, int offset, int length) {
        return Bytes.compare(bounds, boundOffsets[region], boundLength(region), key, offset, length);
    }

    private int boundLength(int region) {
        return boundOffsets[region + 1] - boundOffsets[region];
    }
}
