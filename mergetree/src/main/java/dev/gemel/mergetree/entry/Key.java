package dev.gemel.mergetree.entry;

import dev.gemel.pager.jit.CompiledAlone;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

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

    public boolean startsWith(byte[] prefix, int count) {
        return length >= count && Arrays.equals(bytes, 0, count, prefix, 0, count);
    }

    public int compareTo(byte[] other) {
        return Arrays.compareUnsigned(bytes, 0, length, other, 0, other.length);
    }

    public static long head(byte[] key, int offset, int length) {
        long word = offset <= key.length - 8 ? (long) LONG.get(key, offset) : lastWord(key, offset);
        return ((word & ~(-1L >>> (8 * Math.min(length, HEAD_BYTES)))) | Math.min(length, 8)) ^ Long.MIN_VALUE;
    }

    /** The bytes up to the array's end, of which there are fewer than eight. */
    private static long lastWord(byte[] key, int offset) {
        long word = 0;
        for (int i = 0; offset + i < key.length; i++) {
            word |= (key[offset + i] & 0xFFL) << (56 - 8 * i);
        }
        return word;
    }

    /** Whether a head holds all of its key. */
    public static boolean isWhole(long head) {
        return (head & 8) == 0;
    }

    /** Orders two keys whose heads are equal. */
    @CompiledAlone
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

    /** The least key above all that start with a prefix, or null if there is none. */
    public static byte @Nullable [] afterPrefix(byte[] prefix, int length) {
        while (length > 0 && prefix[length - 1] == (byte) 0xFF) {
            length--;
        }
        byte[] after = length == 0 ? null : Arrays.copyOf(prefix, length);
        if (after != null) {
            after[length - 1]++;
        }
        return after;
    }

    /** The least key above the given one. */
    public static byte[] successor(byte[] key, int length) {
        byte[] next = new byte[length + 1];
        System.arraycopy(key, 0, next, 0, length);
        return next;
    }
}
