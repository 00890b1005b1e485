package dev.gemel.btree;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** The integer encodings and the key order of the format. */
final class Bytes {
    static final byte[] EMPTY = new byte[0];
    static final int MAX_VARINT_BYTES = 5;

    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private Bytes() {}

    static int u16(byte[] bytes, int at) {
        return (bytes[at] & 0xFF) << 8 | (bytes[at + 1] & 0xFF);
    }

    static void putU16(byte[] bytes, int at, int value) {
        bytes[at] = (byte) (value >>> 8);
        bytes[at + 1] = (byte) value;
    }

    static int i32(byte[] bytes, int at) {
        return u16(bytes, at) << 16 | u16(bytes, at + 2);
    }

    static void putI32(byte[] bytes, int at, int value) {
        putU16(bytes, at, value >>> 16);
        putU16(bytes, at + 2, value);
    }

    /** Reads a varint, which is never negative and takes {@link #varintBytes} bytes. */
    static int varint(byte[] bytes, int at) {
        int first = bytes[at];
        if (first >= 0) {
            return first;
        }
        int second = bytes[at + 1];
        return second > 0 ? (first & 0x7F) | second << 7 : longVarint(bytes, at);
    }

    private static int longVarint(byte[] bytes, int at) {
        long value = bytes[at] & 0x7F;
        for (int i = 1; i < MAX_VARINT_BYTES; i++) {
            long next = bytes[at + i];
            value |= (next & 0x7F) << (7 * i);
            if (next > 0 && value <= Integer.MAX_VALUE) {
                return (int) value;
            } else if (next >= 0) {
                break;
            }
        }
        throw new IndexOutOfBoundsException("a length is malformed");
    }

    static int varintBytes(int value) {
        return value < 0x80 ? 1 : (38 - Integer.numberOfLeadingZeros(value)) / 7;
    }

    /** Returns the offset after the varint. */
    static int putVarint(byte[] bytes, int at, int value) {
        while (value >= 0x80) {
            bytes[at++] = (byte) (value | 0x80);
            value >>>= 7;
        }
        bytes[at] = (byte) value;
        return at + 1;
    }

    /** The first eight bytes of a key, padded with zeroes. Keys whose heads differ are in the heads' unsigned order. */
    static long head(byte[] key, int offset, int length) {
        if (offset <= key.length - 8) {
            return paddedHead(key, offset, length);
        }
        long head = 0;
        for (int i = 0; i < length; i++) {
            head |= (key[offset + i] & 0xFFL) << (56 - 8 * i);
        }
        return head;
    }

    /** {@link #head} where eight bytes can be read, as they can in a node thanks to its footer. */
    static long paddedHead(byte[] key, int offset, int length) {
        int halfBits = Math.min(length, 8) << 2;
        // Two shifts, since one of 64 bits would shift nothing.
        return (long) LONG.get(key, offset) & ~(-1L >>> halfBits >>> halfBits);
    }

    /** Compares keys whose heads are equal. */
    static int compareTails(byte[] a, int aOffset, int aLength, byte[] b, int bOffset, int bLength) {
        int common = Math.min(aLength, bLength);
        for (int i = 8; i < common; i += 8) {
            // The last word overlaps bytes known to be equal, rather than read past either key.
            int at = Math.min(i, common - 8);
            long x = (long) LONG.get(a, aOffset + at);
            long y = (long) LONG.get(b, bOffset + at);
            if (x != y) {
                return x + Long.MIN_VALUE < y + Long.MIN_VALUE ? -1 : 1;
            }
        }
        return aLength - bLength;
    }

    static int compare(byte[] a, int aOffset, int aLength, byte[] b, int bOffset, int bLength) {
        return Arrays.compareUnsigned(a, aOffset, aOffset + aLength, b, bOffset, bOffset + bLength);
    }

    /** Returns {@code buffer} if it suits {@code length} bytes, else a new one. A huge buffer is not kept for small use. */
    static byte[] sized(byte[] buffer, int length) {
        boolean suits = length <= buffer.length && (buffer.length <= 1 << 20 || length >= buffer.length / 4);
        return suits ? buffer : new byte[length < 1 << 16 ? length + length / 2 + 16 : length];
    }
}
