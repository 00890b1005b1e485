package dev.gemel.fulltext.index;

import java.util.Arrays;

/**
 * A list of postings in memory. Each is a rowid, how often a term occurs in that row, about how long the row is, and
 * the term's places, which stay encoded as a {@link Chunk} has them. A frequency of 0 says that the row was deleted.
 */
final class Postings {
    static final int LENGTH_CLASSES = 32;
    private static final int DIGIT_BITS = 11;

    final Bytes places = new Bytes();
    final int columnBits;
    long[] rowids = {};
    int[] frequencies = {};
    byte[] lengthClasses = {};

    /** Where each one's places begin. Only the first {@link #located} are known. */
    int[] starts = {};

    int located;
    int size;
    private long lastPlace;

    // Where the places of one more posting begin. Reading forwards moves this, and needs no other starts.
    private int markIndex;
    private int markStart;

    Postings(int columnBits) {
        this.columnBits = columnBits;
    }

    /** Rounds a row's number of tokens down to a half of a power of two. */
    static int lengthClass(int tokens) {
        int high = 31 - Integer.numberOfLeadingZeros(tokens);
        return tokens < 2 ? 0 : Math.min(LENGTH_CLASSES - 1, 2 * high - 1 + (tokens >> (high - 1) & 1));
    }

    /** The fewest tokens that the row of a posting can have. */
    int leastLength(int index) {
        int lengthClass = lengthClasses[index] + 1;
        return (2 + (lengthClass & 1)) << (lengthClass >> 1) >> 1;
    }

    void clear() {
        size = 0;
        located = 0;
        places.clear();
    }

    void ensure(int count) {
        if (count > rowids.length) {
            int capacity = Math.max(count, 2 * size + 2);
            rowids = Arrays.copyOf(rowids, capacity);
            frequencies = Arrays.copyOf(frequencies, capacity);
            lengthClasses = Arrays.copyOf(lengthClasses, capacity);
            starts = Arrays.copyOf(starts, capacity);
        }
    }

    /** About its share of the heap, with room to sort it. */
    long sizeBytes() {
        return 17L * rowids.length + 25L * size + places.array.length;
    }

    /** Adds a posting with no places yet. */
    void begin(long rowid, int lengthClass) {
        ensure(size + 1);
        rowids[size] = rowid;
        frequencies[size] = 0;
        lengthClasses[size] = (byte) lengthClass;
        starts[size] = places.length;
        located = ++size;
        lastPlace = 0;
    }

    void addPlace(int column, int position) {
        int step = column - Places.column(lastPlace);
        places.addVarint((long) (step == 0 ? position - Places.position(lastPlace) : position) << columnBits | step);
        lastPlace = Places.place(column, position);
        frequencies[size - 1]++;
    }

    /** Copies a posting, unless it is a deletion. */
    void add(Postings other, int index) {
        if (other.frequencies[index] > 0) {
            begin(other.rowids[index], other.lengthClasses[index]);
            frequencies[size - 1] = other.frequencies[index];
            other.copyPlaces(index, places);
        }
    }

    /** Copies all of a decoded chunk. */
    void addAll(Postings chunk) {
        ensure(size + chunk.size);
        int shift = places.length - chunk.starts[0];
        for (int i = 0; i < chunk.size; i++, size++) {
            rowids[size] = chunk.rowids[i];
            frequencies[size] = chunk.frequencies[i];
            lengthClasses[size] = chunk.lengthClasses[i];
            starts[size] = chunk.start(i) + shift;
        }
        located = size;
        places.add(chunk.places.array, chunk.starts[0], chunk.places.length - chunk.starts[0]);
    }

    void copyPlaces(int index, Bytes into) {
        int start = start(index);
        into.add(places.array, start, places.skipVarints(start, frequencies[index]) - start);
    }

    /** Takes note of where the places of a decoded chunk begin. */
    void placesStartAt(int start) {
        starts[0] = start;
        located = 1;
        markIndex = 0;
        markStart = start;
    }

    private int start(int index) {
        if (index >= located && index >= markIndex) {
            int skipped = 0;
            for (; markIndex < index; markIndex++) {
                skipped += frequencies[markIndex];
            }
            markStart = places.skipVarints(markStart, skipped);
            return markStart;
        }
        for (; located <= index; located++) {
            starts[located] = places.skipVarints(starts[located - 1], frequencies[located - 1]);
        }
        return starts[index];
    }

    /** Adds a posting's places. Of a list that was built and not decoded this changes nothing, so threads can share one. */
    void readPlaces(int index, Places into) {
        int at = start(index);
        long place = 0;
        for (int left = frequencies[index]; left > 0; left--) {
            long varint = places.varintAt(at);
            at += (int) varint & 7;
            place = after(place, varint >>> 3);
            into.add(place);
        }
        if (located < size) {
            markIndex = index + 1;
            markStart = at;
        }
    }

    /** Whether a posting has a place that a filter takes. */
    boolean hasPlace(int index, PlaceFilter filter) {
        int at = start(index);
        long place = 0;
        for (int left = frequencies[index]; left > 0 && place <= filter.last; left--) {
            long varint = places.varintAt(at);
            at += (int) varint & 7;
            place = after(place, varint >>> 3);
            if (filter.takes(place)) {
                return true;
            }
        }
        return false;
    }

    private long after(long place, long code) {
        long step = code & ((1L << columnBits) - 1);
        return (step == 0 ? place : ((place >>> 32) + step) << 32) + (code >>> columnBits);
    }

    /** The index of the posting at an ordinal, which counts from the end if {@code flip} is -1. See {@link Course}. */
    int index(int ordinal, long flip) {
        return flip == 0 ? ordinal : size - 1 - ordinal;
    }

    long key(int ordinal, long flip) {
        return rowids[index(ordinal, flip)] ^ flip;
    }

    /** The first ordinal from {@code from} on whose key is at least the target, or the size. */
    int seek(int from, long target, long flip) {
        int low = from;
        int high = from;
        for (int stride = 1; high < size && key(high, flip) < target; stride *= 2) {
            low = high + 1;
            high += stride;
        }
        high = Math.min(high, size);
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (key(middle, flip) < target) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    boolean contains(long rowid) {
        return Arrays.binarySearch(rowids, 0, size, rowid) >= 0;
    }

    /** Sorts by rowid, and keeps the order of equal ones. */
    void sort() {
        long least = Long.MAX_VALUE;
        long most = Long.MIN_VALUE;
        boolean sorted = true;
        for (int i = 0; i < size; i++) {
            sorted &= rowids[i] >= most;
            least = Math.min(least, rowids[i]);
            most = Math.max(most, rowids[i]);
        }
        if (!sorted) {
            permute(order(least, 64 - Long.numberOfLeadingZeros(most - least)));
        }
    }

    /** A radix sort, on the bits in which the rowids differ from the least. */
    private int[] order(long least, int bits) {
        int digitBits = Math.min(DIGIT_BITS, 33 - Integer.numberOfLeadingZeros(size));
        int mask = (1 << digitBits) - 1;
        int[] order = new int[size];
        int[] next = new int[size];
        for (int i = 0; i < size; i++) {
            order[i] = i;
        }
        for (int shift = 0; shift < bits; shift += digitBits) {
            int[] firsts = new int[mask + 2];
            for (int i = 0; i < size; i++) {
                firsts[((int) ((rowids[i] - least) >>> shift) & mask) + 1]++;
            }
            for (int digit = 0; digit <= mask; digit++) {
                firsts[digit + 1] += firsts[digit];
            }
            for (int index : order) {
                next[firsts[(int) ((rowids[index] - least) >>> shift) & mask]++] = index;
            }
            int[] spare = order;
            order = next;
            next = spare;
        }
        return order;
    }

    private void permute(int[] order) {
        long[] oldRowids = Arrays.copyOf(rowids, size);
        int[] oldFrequencies = Arrays.copyOf(frequencies, size);
        byte[] oldClasses = Arrays.copyOf(lengthClasses, size);
        int[] oldStarts = Arrays.copyOf(starts, size);
        for (int i = 0; i < size; i++) {
            rowids[i] = oldRowids[order[i]];
            frequencies[i] = oldFrequencies[order[i]];
            lengthClasses[i] = oldClasses[order[i]];
            starts[i] = oldStarts[order[i]];
        }
    }

    /** Sorts changes, and keeps only the last to each row. */
    void settle() {
        sort();
        int kept = 0;
        for (int i = 0; i < size; i++) {
            if (i + 1 == size || rowids[i + 1] != rowids[i]) {
                rowids[kept] = rowids[i];
                frequencies[kept] = frequencies[i];
                lengthClasses[kept] = lengthClasses[i];
                starts[kept++] = starts[i];
            }
        }
        size = kept;
        located = kept;
    }
}
