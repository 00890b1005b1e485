package dev.gemel.sql.spill;

import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;
import java.util.Arrays;

/** A hash table in memory that numbers distinct keys from 0. */
public final class KeyTable {
    private static final int INITIAL_SLOTS = 16;

    private static final int INTEGERS_PER_KEY = 8;
    private static final int[] NONE = {};

    private final Arena keys = new Arena();

    /**
     * A shortcut for keys that are one small integer, as ids are: by that integer, the key's number plus 1, or 0. It needs no
     * encoded key, and is small enough to stay in the processor's cache.
     */
    private int[] byInteger = NONE;

    /**
     * Pairs: a fingerprint, and the key's number plus 1. A key of up to seven bytes is its own fingerprint, with its
     * length in the low byte, so finding it touches nothing else. A longer key's is a hash with that byte all ones.
     */
    private long[] slots = new long[2 * INITIAL_SLOTS];

    public int count() {
        return keys.count();
    }

    public long sizeBytes() {
        return keys.sizeBytes() + 8L * slots.length + 4L * byInteger.length;
    }

    /** The number that was {@linkplain #remember remembered} for a value. With -1 its key must be looked up. */
    public int recall(Value value) {
        long integer = value.integer();
        return value.type() == Value.INTEGER && integer >= 0 && integer < byInteger.length
                ? byInteger[(int) integer] - 1
                : -1;
    }

    /** Notes that the key of this value alone has that number. */
    public void remember(Value value, int number) {
        long integer = value.integer();
        if (value.type() != Value.INTEGER || integer < 0) {
            return;
        }
        if (integer >= byInteger.length && integer < (long) INTEGERS_PER_KEY * (count() + INITIAL_SLOTS)) {
            byInteger = Arrays.copyOf(byInteger, 2 * Integer.highestOneBit((int) integer | 1));
        }
        if (integer < byInteger.length) {
            byInteger[(int) integer] = number + 1;
        }
    }

    /** The key's number, or -1. */
    public int find(ByteSink key) {
        return (int) slots[slotOf(key, fingerprint(key)) + 1] - 1;
    }

    /** The key's number, which is the former {@link #count} if it is new. */
    public int add(ByteSink key) {
        long fingerprint = fingerprint(key);
        int slot = slotOf(key, fingerprint);
        if (slots[slot + 1] != 0) {
            return (int) slots[slot + 1] - 1;
        }
        int number = keys.add(key.array(), 0, key.length());
        slots[slot] = fingerprint;
        slots[slot + 1] = number + 1L;
        if (5L * keys.count() > 2L * slots.length) {
            grow();
        }
        return number;
    }

    /** Replaces the content of {@code into} with that key. */
    public void copyKey(int number, ByteSink into) {
        into.clear();
        into.append(keys.bytes, keys.start(number), keys.length(number));
    }

    /** The numbers of all keys, in the keys' order. */
    public int[] sorted() {
        return RadixSort.order(keys, 1);
    }

    public void clear() {
        if (keys.count() > 0) {
            keys.clear();
            byInteger = NONE;
            slots = new long[2 * INITIAL_SLOTS];
        }
    }

    private int slotOf(ByteSink key, long fingerprint) {
        for (int slot = home(fingerprint); ; slot = (slot + 2) & (slots.length - 1)) {
            int number = (int) slots[slot + 1] - 1;
            if (number < 0 || (slots[slot] == fingerprint && (key.length() < 8 || matches(number, key)))) {
                return slot;
            }
        }
    }

    private int home(long fingerprint) {
        long mixed = (fingerprint ^ (fingerprint >>> 32)) * 0xBF58476D1CE4E5B9L;
        return (int) (mixed >>> (65 - Integer.numberOfTrailingZeros(slots.length))) << 1;
    }

    private boolean matches(int number, ByteSink key) {
        int start = keys.start(number);
        return Arrays.equals(keys.bytes, start, start + keys.length(number), key.array(), 0, key.length());
    }

    private void grow() {
        long[] old = slots;
        slots = new long[2 * old.length];
        for (int from = 0; from < old.length; from += 2) {
            if (old[from + 1] != 0) {
                int slot = home(old[from]);
                while (slots[slot + 1] != 0) {
                    slot = (slot + 2) & (slots.length - 1);
                }
                slots[slot] = old[from];
                slots[slot + 1] = old[from + 1];
            }
        }
    }

    private static long fingerprint(ByteSink key) {
        if (key.length() < 8) {
            return RadixSort.word(key.array(), 0, key.length()) | key.length();
        }
        long hash = key.length();
        for (int at = 0; at < key.length(); at += 8) {
            hash = (hash ^ RadixSort.word(key.array(), at, key.length() - at)) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 32;
        }
        return hash | 0xFF;
    }
}
