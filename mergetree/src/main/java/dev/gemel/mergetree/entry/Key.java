package dev.gemel.mergetree.entry;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * A reusable copy of a key, and the order of keys.
 *
 * <p>A key's <em>head</em> is its first seven bytes, padded with zeroes, and then its length up to eight. Heads that
 * differ order their keys as signed numbers, and equal heads of short keys mean equal keys.
 */
public final class Key {
    public static final int HEAD_BYTES = 7;

    private static final int MAX_KEPT_BYTES = 16 << 10;

    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    public byte[] bytes = new byte[32];
    public int length;
    public long head;

    /** {@code from} may be this key's own array. */
    public void set(byte[] from, int offset, int count) {
        if (count > bytes.length) {
            bytes = new byte[count + Math.min(count, 1024)];
        }
        System.arraycopy(from, offset, bytes, 0, count);
        length = count;
        head = head(bytes, 0, count);
    }

    /** Lets go of an array that was made for a huge key, unless it still holds one. */
    public void trim() {
        if (bytes.length > MAX_KEPT_BYTES && length < MAX_KEPT_BYTES) {
            bytes = Arrays.copyOf(bytes, Math.max(32, length));
        }
    }

    public byte[] copy() {
        return Arrays.copyOf(bytes, length);
    }

    public int compareTo(byte[] other) {
        return Arrays.compareUnsigned(bytes, 0, length, other, 0, other.length);
    }

    public static long head(byte[] key, int offset, int length) {
        if (length > HEAD_BYTES) {
            return (((long) LONG.get(key, offset) & ~0xFFL) | 8) ^ Long.MIN_VALUE;
        }
        long head = 0;
        if (offset <= key.length - 8) {
            head = (long) LONG.get(key, offset) & ~(-1L >>> (8 * length));
        } else {
            for (int i = 0; i < length; i++) {
                head |= (key[offset + i] & 0xFFL) << (56 - 8 * i);
            }
        }
        return (head | length) ^ Long.MIN_VALUE;
    }

    /** Whether a head holds all of its key. */
    public static boolean isWhole(long head) {
        return (head & 8) == 0;
    }

    /** Orders two keys whose heads are equal. */
    public static int compareTails(byte[] a, int aOffset, int aLength, byte[] b, int bOffset, int bLength) {
        int limit = Math.min(aLength, bLength);
        int at = HEAD_BYTES;
        for (; at <= limit - 8; at += 8) {
            long left = (long) LONG.get(a, aOffset + at);
            long right = (long) LONG.get(b, bOffset + at);
            if (left != right) {
                return Long.compareUnsigned(left, right);
            }
        }
        for (; at < limit; at++) {
            if (a[aOffset + at] != b[bOffset + at]) {
                return (a[aOffset + at] & 0xFF) - (b[bOffset + at] & 0xFF);
            }
        }
        return aLength - bLength;
    }

    /** The least key above the given one. */
    public static byte[] successor(byte[] key, int length) {
        byte[] next = new byte[length + 1];
        System.arraycopy(key, 0, next, 0, length);
        return next;
    }
}
