package dev.gemel.mergetree.segment;

import dev.gemel.pager.jit.CompiledAlone;

/**
 * A blocked Bloom filter: a key sets two bits in each of four adjacent words, so a probe costs one cache miss and has
 * no branch. About 1.3% of absent keys pass.
 */
final class BloomFilter {
    static final int BLOCK_BYTES = 32;

    private static final int BITS_PER_KEY = 10;
    private static final int BLOCK_WORDS = 4;
    private static final long GOLDEN = 0x9E37_79B9_7F4A_7C15L;

    private final byte[] bits;

    BloomFilter(byte[] bits) {
        this.bits = bits;
    }

    static long sizeBytes(long keys) {
        return (keys * BITS_PER_KEY / (8 * BLOCK_BYTES) + 1) * BLOCK_BYTES;
    }

    /** The hash of a key. It is part of the format. */
    @CompiledAlone
    static long hash(byte[] key, int offset, int length) {
        long hash = (length + 1) * GOLDEN;
        long last = 0;
        if (length >= 8) {
            for (int i = 0; i < length - 8; i += 8) {
                hash = mix(hash ^ Bytes.i64(key, offset + i));
            }
            last = Bytes.i64(key, offset + length - 8);
        } else {
            for (int i = 0; i < length; i++) {
                last |= (key[offset + i] & 0xFFL) << (8 * i);
            }
        }
        return mix(mix(hash ^ last));
    }

    /** Adds a key to the filter that takes {@code length} bytes of {@code bytes} from {@code offset}. */
    static void add(byte[] bytes, int offset, int length, long hash) {
        int block = offset + blockOffset(hash, length);
        for (int word = 0; word < BLOCK_WORDS; word++) {
            int at = block + 8 * word;
            Bytes.putI64(bytes, at, Bytes.i64(bytes, at) | mask(hash, word));
        }
    }

    boolean mayContain(long hash) {
        int block = blockOffset(hash, bits.length);
        long missing = 0;
        for (int word = 0; word < BLOCK_WORDS; word++) {
            missing |= mask(hash, word) & ~Bytes.i64(bits, block + 8 * word);
        }
        return missing == 0;
    }

    private static int blockOffset(long hash, int filterBytes) {
        return (int) (((hash >>> 32) * (filterBytes / BLOCK_BYTES)) >>> 32) * BLOCK_BYTES;
    }

    private static long mask(long hash, int word) {
        long picks = (hash * GOLDEN) >>> (16 + 12 * word);
        return 1L << (picks & 63) | 1L << (picks >>> 6 & 63);
    }

    private static long mix(long value) {
        return value * GOLDEN ^ Math.multiplyHigh(value, GOLDEN);
    }
}
