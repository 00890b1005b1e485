package dev.gemel.mergetree.memory;

import dev.gemel.mergetree.entry.Key;

/** Encodes and decodes a buffer's entries. One object is reused for many. */
public final class Entry {
    /** Added to the kind by a concurrent transaction, for a write that asked for the b-tree. */
    public static final int FOR_BTREE = 8;

    static final int MAX_HEADER_BYTES = 5 + 5 + 10;

    static final int PREFETCH_ENTRIES = 32;

    private static final int CACHE_LINE_BYTES = 64;
    private static final int KIND_MASK = 3;
    private static final int HAS_EPOCH = 4;
    private static final int TAG_BITS = 4;

    public int keyOffset;
    public int keyLength;
    public int valueLength;
    long epoch;
    private int flags;

    /** Keeps the compiler from dropping the loads of {@link #prefetch}. */
    private int prefetched;

    /** Returns the offset after the header. */
    static int writeHeader(byte[] bytes, int at, int kind, long epoch, int keyLength, int valueLength) {
        at = writeVarint(bytes, at, keyLength);
        at = writeVarint(bytes, at, (long) valueLength << TAG_BITS | (epoch == 0 ? 0 : HAS_EPOCH) | kind);
        return epoch == 0 ? at : writeVarint(bytes, at, epoch);
    }

    private static int writeVarint(byte[] bytes, int at, long value) {
        for (; value >= 0x80; value >>>= 7) {
            bytes[at++] = (byte) (value | 0x80);
        }
        bytes[at] = (byte) value;
        return at + 1;
    }

    /** Decodes the entry at {@code at}, and returns where the next begins. */
    public int read(byte[] bytes, int at) {
        keyOffset = at;
        keyLength = (int) varint(bytes);
        long tag = varint(bytes);
        flags = (int) tag;
        valueLength = (int) (tag >>> TAG_BITS);
        epoch = (tag & HAS_EPOCH) == 0 ? 0 : varint(bytes);
        return keyOffset + keyLength + valueLength;
    }

    private long varint(byte[] bytes) {
        int part = bytes[keyOffset++];
        long value = part & 0x7F;
        for (int shift = 7; part < 0; shift += 7) {
            part = bytes[keyOffset++];
            value |= (part & 0x7FL) << shift;
        }
        return value;
    }

    /**
     * Touches a batch of entries, from an index on. In key order they lie all over the buffer, and cache misses that are
     * started together overlap, where one after another they would be most of the cost of a flush.
     */
    void prefetch(byte[] bytes, int[] offsets, int from) {
        int sum = prefetched;
        // The last entry read stands for the length of the others.
        int far = Math.min(2 * CACHE_LINE_BYTES, keyLength + valueLength);
        for (int i = from; i < Math.min(offsets.length, from + PREFETCH_ENTRIES); i++) {
            sum += bytes[offsets[i]]
                    + bytes[Math.min(offsets[i] + far / 2, bytes.length - 1)]
                    + bytes[Math.min(offsets[i] + far, bytes.length - 1)];
        }
        prefetched = sum;
    }

    public int kind() {
        return flags & KIND_MASK;
    }

    public boolean isForBTree() {
        return (flags & FOR_BTREE) != 0;
    }

    public int valueOffset() {
        return keyOffset + keyLength;
    }

    /** Orders the key of the entry at {@code at} against one with the same head. */
    int compareTail(byte[] bytes, int at, byte[] key, int offset, int length) {
        read(bytes, at);
        return Key.compareTails(bytes, keyOffset, keyLength, key, offset, length);
    }

    /** Orders the keys of two entries with the same head. */
    int compareTails(byte[] bytes, int first, int second) {
        read(bytes, second);
        return compareTail(bytes, first, bytes, keyOffset, keyLength);
    }
}
