package dev.gemel.mergetree.segment;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/** The integer encodings, the checksum and the key order of the format. */
final class Bytes {
    static final byte[] EMPTY = new byte[0];

    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Bytes() {}

    static int u16(byte[] bytes, int at) {
        return (bytes[at] & 0xFF) | (bytes[at + 1] & 0xFF) << 8;
    }

    static int i32(byte[] bytes, int at) {
        return u16(bytes, at) | u16(bytes, at + 2) << 16;
    }

    static long i64(byte[] bytes, int at) {
        return (long) LONG.get(bytes, at);
    }

    static void putI64(byte[] bytes, int at, long value) {
        LONG.set(bytes, at, value);
    }

    /** Returns the offset after the varint. */
    static int putVarint(byte[] bytes, int at, long value) {
        while (value >= 0x80) {
            bytes[at++] = (byte) (value | 0x80);
            value >>>= 7;
        }
        bytes[at] = (byte) value;
        return at + 1;
    }

    static int checksum(byte[] bytes, int offset, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, offset, length);
        return (int) crc.getValue();
    }

    /** How many of the first {@code limit} bytes are equal. For short keys this beats {@code Arrays.mismatch}. */
    static int commonPrefix(byte[] a, int aOffset, byte[] b, int bOffset, int limit) {
        int i = 0;
        for (; i <= limit - 8; i += 8) {
            long difference = i64(a, aOffset + i) ^ i64(b, bOffset + i);
            if (difference != 0) {
                return i + (Long.numberOfTrailingZeros(difference) >>> 3);
            }
        }
        while (i < limit && a[aOffset + i] == b[bOffset + i]) {
            i++;
        }
        return i;
    }

    static int compare(byte[] a, int aOffset, int aLength, byte[] b, int bOffset, int bLength) {
        int common = commonPrefix(a, aOffset, b, bOffset, Math.min(aLength, bLength));
        return compareAt(common, a, aOffset, aLength, b, bOffset, bLength);
    }

    /** Compares two keys whose longest common prefix is known. */
    static int compareAt(int common, byte[] a, int aOffset, int aLength, byte[] b, int bOffset, int bLength) {
        if (common == aLength || common == bLength) {
            return aLength - bLength;
        }
        return (a[aOffset + common] & 0xFF) - (b[bOffset + common] & 0xFF);
    }

    /** A key's first eight bytes, padded with zeroes, as a number whose signed order agrees with the keys'. */
    static long head(byte[] key, int offset, int length) {
        if (length >= 8) {
            return Long.reverseBytes(i64(key, offset)) + Long.MIN_VALUE;
        }
        long head = 0;
        for (int i = 0; i < length; i++) {
            head |= (key[offset + i] & 0xFFL) << (56 - 8 * i);
        }
        return head + Long.MIN_VALUE;
    }
}
