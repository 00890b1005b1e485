package dev.gemel.tests.bench;

import java.nio.ByteBuffer;

/** The rows and keys. Each is a pure function of the seed and its number, so that all engines get the same. */
final class Data {
    private final int rows;
    private final long seed;

    Data(int rows, long seed) {
        this.rows = rows;
        this.seed = seed;
    }

    int rows() {
        return rows;
    }

    /** SplitMix64, with eight independent streams for each number. Never negative. */
    long random(long i, int stream) {
        long z = (i * 8 + stream + (seed << 40)) * 0x9E3779B97F4A7C15L;
        z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return (z ^ (z >>> 31)) >>> 1;
    }

    long account(long i) {
        return random(i, 0) % (rows / 10);
    }

    long amount(long i) {
        return random(i, 1) % 1_000_000;
    }

    String trace(long i) {
        return Long.toHexString(random(i, 2) | Long.MIN_VALUE) + Long.toHexString(random(i, 3) | Long.MIN_VALUE);
    }

    String note(long i) {
        return "order " + i + " shipped from depot " + random(i, 4) % 50 + " by standard freight";
    }

    /** A random row. */
    int pick(long i) {
        return (int) (random(i, 5) % rows);
    }

    /** A scattered row, never the same one twice: the stride is a prime larger than the number of rows. */
    int pickOnce(long i) {
        return (int) (i * 1_618_033_999L % rows);
    }

    byte[] key(long i) {
        return ByteBuffer.allocate(16)
                .putLong(random(i, 6))
                .putLong(random(i, 7))
                .array();
    }

    /** 100 bytes that compress to about half. */
    byte[] value(long i) {
        ByteBuffer value = ByteBuffer.allocate(100);
        for (int word = 0; word < 12; word++) {
            value.putLong(random(i, word % 6));
        }
        return value.array();
    }
}
