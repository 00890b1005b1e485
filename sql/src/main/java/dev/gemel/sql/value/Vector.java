package dev.gemel.sql.value;

import dev.gemel.sql.Limits;
import java.util.Arrays;

/**
 * The values of one column or expression for the rows of a batch. Only the rows that were asked for are set. A loop can
 * tell from {@link #classes} that they are all integers, say, and then reads {@link #numbers} alone.
 */
public final class Vector {
    /** The type of text that is JSON. */
    static final int JSON = 5;

    // Bits of classes.
    public static final int NULLS = 1 << Value.NULL;
    public static final int INTEGERS = 1 << Value.INTEGER;
    public static final int REALS = 1 << Value.REAL;
    public static final int TEXTS = 1 << Value.TEXT;

    private static final byte[] NO_BYTES = {};

    /** By row, its type. */
    public byte[] types = NO_BYTES;

    /** By row an integer, a real's bits, or the {@link #slice} of a text or blob. It is 0 for NULL. */
    public long[] numbers = {};

    /** Holds all its texts and blobs. */
    public byte[] bytes = NO_BYTES;

    /** Has the bit of each type that occurs, and perhaps others. */
    public int classes;

    private byte[] buffer = NO_BYTES;
    private int used;

    public static long slice(int offset, int length) {
        return (long) offset << 32 | length;
    }

    public static int offsetOf(long slice) {
        return (int) (slice >>> 32);
    }

    public static int lengthOf(long slice) {
        return (int) slice;
    }

    /** Empties it for rows below {@code size}, to be filled by {@link #set}, or directly with numbers. */
    public void start(int size) {
        borrow(size, buffer);
        used = 0;
    }

    /** Empties it for rows below {@code size}, whose slices will point into someone else's array. */
    public void borrow(int size, byte[] array) {
        if (types.length < size) {
            int capacity = Math.max(16, Integer.highestOneBit(size - 1) << 1);
            types = new byte[capacity];
            numbers = new long[capacity];
            BufferMeter.add(9L * capacity);
        }
        bytes = array;
        classes = 0;
    }

    /** Whether all its values are of these classes. */
    public boolean isWithin(int allowed) {
        return (classes & ~allowed) == 0;
    }

    /** How many bytes {@link #set} has copied since the start. */
    public int copiedBytes() {
        return used;
    }

    public Value get(int row, Value into) {
        int type = types[row];
        long number = numbers[row];
        return type < Value.TEXT
                ? into.setBits(type, number)
                : type == JSON
                        ? into.point(Value.TEXT, bytes, offsetOf(number), lengthOf(number))
                                .markJson(true)
                        : into.point(type, bytes, offsetOf(number), lengthOf(number));
    }

    /** Sets a row to a copy of the value. */
    public void set(int row, Value value) {
        int type = value.type();
        if (type >= Value.TEXT) {
            numbers[row] = copy(value);
            type = value.isJson() ? JSON : type;
        } else {
            numbers[row] = type == Value.NULL ? 0 : value.integer();
        }
        types[row] = (byte) type;
        classes |= 1 << type;
    }

    private long copy(Value value) {
        int length = value.length();
        if (length > buffer.length - used) {
            buffer = Arrays.copyOf(buffer, Limits.valueBytes((long) used + length) + Math.max(256, used));
            bytes = buffer;
            BufferMeter.add(buffer.length);
        }
        System.arraycopy(value.array(), value.offset(), buffer, used, length);
        used += length;
        return slice(used - length, length);
    }

    /** Sets all rows below {@code size} to one value, whose bytes must stay as they are. */
    public void fill(int size, Value value) {
        int type = value.isJson() ? JSON : value.type();
        borrow(size, value.array());
        classes = 1 << type;
        Arrays.fill(types, 0, size, (byte) type);
        Arrays.fill(
                numbers,
                0,
                size,
                type >= Value.TEXT ? slice(value.offset(), value.length()) : type == Value.NULL ? 0 : value.integer());
    }

    /** Gives those rows this type, once their numbers are set. */
    public void setTypes(int type, int[] rows, int count) {
        Arrays.fill(types, rows[0], rows[count - 1] + 1, (byte) type);
        classes = 1 << type;
    }

    /** Sets each of those rows to row {@code from[row]} of another vector, whose bytes it shares. */
    public void gather(Vector source, int[] from, int[] rows, int count) {
        borrow(rows[count - 1] + 1, source.bytes);
        classes = source.classes;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            types[row] = source.types[from[row]];
            numbers[row] = source.numbers[from[row]];
        }
    }
}
