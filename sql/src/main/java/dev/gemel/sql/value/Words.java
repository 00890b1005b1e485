package dev.gemel.sql.value;

/** Reads byte strings eight bytes at a time. */
public final class Words {
    private Words() {}

    /** The next eight bytes as a big-endian number, padded with zeroes if fewer {@code remain}. */
    public static long at(byte[] bytes, int at, int remain) {
        if (remain <= 0) {
            return 0;
        }
        if (at + 8 <= bytes.length) {
            return (long) RecordReader.LONGS.get(bytes, at) & (-1L << (64 - 8 * Math.min(8, remain)));
        }
        long word = 0;
        for (int i = 0; i < remain; i++) {
            word |= (bytes[at + i] & 0xFFL) << (56 - 8 * i);
        }
        return word;
    }

    /** The next eight bytes, which must all be there. */
    public static long whole(byte[] bytes, int at) {
        return (long) RecordReader.LONGS.get(bytes, at);
    }
}
