package dev.gemel.sql.value;

import org.jspecify.annotations.Nullable;

/** A text of up to 16 bytes, which others are compared with by their bytes and without a branch that depends on them. */
public record ShortText(long first, long second, int length) {
    private static final int MAX_BYTES = 16;

    /** By a length, the bits of the first word that are in use, and then those of the second. */
    private static final long[] MASKS = new long[4 * MAX_BYTES];

    static {
        for (int length = 1; length <= MAX_BYTES; length++) {
            MASKS[2 * length] = -1L << (64 - 8 * Math.min(8, length));
            MASKS[2 * length + 1] = length <= 8 ? 0 : -1L << (128 - 8 * length);
        }
    }

    /** Null if the value is no such text. */
    public static @Nullable ShortText of(Value value) {
        int length = value.length();
        return value.type() != Value.TEXT || length > MAX_BYTES
                ? null
                : new ShortText(
                        Words.at(value.array(), value.offset(), length),
                        Words.at(value.array(), value.offset() + 8, length - 8),
                        length);
    }

    /** 1 if the {@linkplain Vector#slice slice} is this text, else 0. */
    public int matches(byte[] bytes, long slice) {
        long difference =
                (word(bytes, slice, 0) ^ first) | (word(bytes, slice, 1) ^ second) | (Vector.lengthOf(slice) ^ length);
        return (int) (~(difference | -difference) >>> 63);
    }

    /** 0, 1 or 2 if the slice is less than this text, equal or greater. */
    public int order(byte[] bytes, long slice) {
        long a = word(bytes, slice, 0);
        long b = word(bytes, slice, 1);
        int longer = Vector.lengthOf(slice) - length;
        int less = borrow(a, first, borrow(b, second, longer >>> 31));
        long difference = (a ^ first) | (b ^ second) | longer;
        return 1 + (int) ((difference | -difference) >>> 63) - 2 * less;
    }

    /** 1 if the unsigned subtraction of {@code b} and {@code carried} from {@code a} goes below zero. */
    private static int borrow(long a, long b, int carried) {
        return (int) (((~a & b) | (~(a ^ b) & (a - b - carried))) >>> 63);
    }

    private static long word(byte[] bytes, long slice, int index) {
        int at = Vector.offsetOf(slice);
        int size = Vector.lengthOf(slice);
        return at > bytes.length - MAX_BYTES
                ? Words.at(bytes, at + 8 * index, size - 8 * index)
                : Words.whole(bytes, at + 8 * index)
                        & MASKS[(2 * Math.min(size, MAX_BYTES) + index) & (4 * MAX_BYTES - 1)];
    }
}
