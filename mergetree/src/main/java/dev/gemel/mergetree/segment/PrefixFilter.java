package dev.gemel.mergetree.segment;

/**
 * A Bloom filter of the prefixes of some keys, which tells a unique index that a new value is not there. It is made in
 * memory for those that are asked often, and is not stored. A prefix sets four bits of one word; 1 in 200 others pass.
 */
public final class PrefixFilter {
    private static final int KEYS_PER_WORD = 4;

    private final long[] words;
    private int count;

    public PrefixFilter(int keys) {
        words = new long[keys / KEYS_PER_WORD + 1];
    }

    /** Takes a prefix's {@linkplain Segment#hash hash}. */
    public void add(long hash) {
        words[word(hash)] |= bits(hash);
        count++;
    }

    public boolean mayContain(long hash) {
        return (~words[word(hash)] & bits(hash)) == 0;
    }

    public boolean isFull() {
        return count >= words.length * KEYS_PER_WORD;
    }

    long sizeBytes() {
        return (long) Long.BYTES * words.length;
    }

    private int word(long hash) {
        return (int) (((hash >>> 32) * words.length) >>> 32);
    }

    private static long bits(long hash) {
        return 1L << hash | 1L << (hash >>> 6) | 1L << (hash >>> 12) | 1L << (hash >>> 18);
    }
}
