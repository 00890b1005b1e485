package dev.gemel.fulltext.index;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.Limits;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A growing array of bytes, which are written at its end and read from a position. */
final class Bytes {
    private static final byte[] NONE = {};
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long HIGH_BITS = 0x8080808080808080L;

    byte[] array = NONE;
    int length;
    int position;

    /** It keeps eight bytes to spare, so that readers may look past the end. */
    void ensure(long more) {
        if (more + Long.BYTES > array.length - length) {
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

    /** The varint at an index, of up to seven bytes, times 8 plus its length. Lengths of one and two take no branch. */
    long varintAt(int at) {
        long word = (long) LONGS.get(array, at);
        if ((word & 0x8080) != 0x8080) {
            long second = word >>> 7 & 1;
            return ((word & 0x7F) | (word >>> 1 & 0x3F80 & -second)) << 3 | (1 + second);
        }
        int count = (Long.numberOfTrailingZeros(~word & HIGH_BITS) >> 3) + 1;
        long value = 0;
        for (int i = 0; i < count; i++) {
            value |= (word >>> (8 * i) & 0x7F) << (7 * i);
        }
        return value << 3 | count;
    }

    /** The index after that many varints. */
    int skipVarints(int from, int count) {
        int at = from;
        for (int left = count; left > 0; at += Long.BYTES) {
            long ends = ~(long) LONGS.get(array, at) & HIGH_BITS;
            if (Long.bitCount(ends) >= left) {
                for (; left > 1; left--) {
                    ends &= ends - 1;
                }
                return at + (Long.numberOfTrailingZeros(ends) >> 3) + 1;
            }
            left -= Long.bitCount(ends);
        }
        return at;
    }

    byte[] toBytes() {
        return Arrays.copyOf(array, length);
    }
}
