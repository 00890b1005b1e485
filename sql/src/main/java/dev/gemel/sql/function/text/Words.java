package dev.gemel.sql.function.text;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Looks at eight bytes of text at a time. A word may run past the text's end, but not past its array's. */
final class Words {
    static final long HIGH_BITS = 0x8080_8080_8080_8080L;

    private static final long ONES = 0x0101_0101_0101_0101L;
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Words() {}

    static boolean fits(byte[] bytes, int at) {
        return at <= bytes.length - Long.BYTES;
    }

    static long get(byte[] bytes, int at) {
        return (long) LONGS.get(bytes, at);
    }

    static void set(byte[] bytes, int at, long word) {
        LONGS.set(bytes, at, word);
    }

    static long repeat(int b) {
        return ONES * (b & 0xFF);
    }

    /** The lowest set bit of the result is in the first byte that is zero. */
    static long zeroBytes(long word) {
        return (word - ONES) & ~word & HIGH_BITS;
    }

    /** The index of the first byte with a bit set, or 8. */
    static int firstByte(long marks) {
        return Long.numberOfTrailingZeros(marks) >>> 3;
    }

    /** Swaps the case of the 26 letters from {@code a}, which is 'a' or 'A'. */
    static long swapCase(long word, char a) {
        // Adding to seven bits sets the eighth from a threshold on, and never carries into the next byte.
        long low = word & ~HIGH_BITS;
        long letters = (low + repeat(0x80 - a)) & ~(low + repeat(0x80 - a - 26)) & ~word & HIGH_BITS;
        return word ^ (letters >>> 2);
    }
}
