package dev.gemel.fulltext.index;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.Limits;
import java.util.Arrays;

/** A growing array of bytes, which are written at its end and read from a position. */
final class Bytes {
    private static final byte[] NONE = {};

    byte[] array = NONE;
    int length;
    int position;

    void ensure(long more) {
        if (more > array.length - length) {
            array = Arrays.copyOf(array, Limits.valueBytes(Math.max(length + more, length * 3L / 2) + 16));
        }
    }

    /** Empties it, and lets go of a large array. */
    void clear() {
        length = 0;
        array = array.length > 1 << 18 ? NONE : array;
    }

    void add(byte[] from, int offset, int count) {
        ensure(count);
        System.arraycopy(from, offset, array, length, count);
        length += count;
    }

    void addVarint(long value) {
        ensure(10);
        long rest = value;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            array[length++] = (byte) (rest | 0x80);
        }
        array[length++] = (byte) rest;
    }

    /** Becomes a copy of a cursor's value, to be read from its start. */
    void load(Cursor cursor) {
        clear();
        position = 0;
        byte[] value = cursor.valueArray();
        add(value, cursor.valueOffset(), cursor.valueLength());
    }

    long readVarint() {
        long value = array[position++];
        if (value < 0) {
            value &= 0x7F;
            byte b;
            int shift = 0;
            do {
                b = array[position++];
                shift += 7;
                value |= (b & 0x7FL) << shift;
            } while (b < 0);
        }
        return value;
    }

    /** The index after that many varints. */
    int skipVarints(int from, int count) {
        int at = from;
        for (int left = count; left > 0; at++) {
            left -= ~array[at] >>> 31;
        }
        return at;
    }

    byte[] toBytes() {
        return Arrays.copyOf(array, length);
    }
}
