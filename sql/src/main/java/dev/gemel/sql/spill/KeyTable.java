package dev.gemel.sql.spill;

import dev.gemel.sql.value.ByteSink;
import java.util.Arrays;

/** A hash table in memory that numbers distinct keys from 0. */
public final class KeyTable {
    private static final int INITIAL_SLOTS = 16;

    private final Arena keys = new Arena();

    /** Each is a key's hash in the high half and its number plus 1 in the low half. */
    private long[] slots = new long[INITIAL_SLOTS];

    public int count() {
        return keys.count();
    }

    public long sizeBytes() {
        return keys.sizeBytes() + 8L * slots.length;
    }

    /** The key's number, or -1. */
    public int find(ByteSink key) {
        return (int) slots[slotOf(key, hash(key))] - 1;
    }

    /** The key's number, which is the former {@link #count} if it is new. */
    public int add(ByteSink key) {
        int hash = hash(key);
        int slot = slotOf(key, hash);
        if (slots[slot] != 0) {
            return (int) slots[slot] - 1;
        }
        int number = keys.add(key.array(), 0, key.length());
        slots[slot] = (long) hash << 32 | (number + 1);
        if (3L * keys.count() > 2L * slots.length) {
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
            slots = new long[INITIAL_SLOTS];
        }
    }

    private int slotOf(ByteSink key, int hash) {
        int mask = slots.length - 1;
        for (int slot = hash & mask; ; slot = (slot + 1) & mask) {
            long entry = slots[slot];
            if (entry == 0 || ((int) (entry >>> 32) == hash && matches((int) entry - 1, key))) {
                return slot;
            }
        }
    }

    private boolean matches(int number, ByteSink key) {
        int start = keys.start(number);
        return Arrays.equals(keys.bytes, start, start + keys.length(number), key.array(), 0, key.length());
    }

    private void grow() {
        long[] old = slots;
        slots = new long[2 * old.length];
        int mask = slots.length - 1;
        for (long entry : old) {
            if (entry != 0) {
                int slot = (int) (entry >>> 32) & mask;
                while (slots[slot] != 0) {
                    slot = (slot + 1) & mask;
                }
                slots[slot] = entry;
            }
        }
    }

    private static int hash(ByteSink key) {
        long hash = key.length();
        for (int at = 0; at < key.length(); at += 8) {
            hash = (hash ^ RadixSort.word(key.array(), at, key.length() - at)) * 0x9E3779B97F4A7C15L;
            hash ^= hash >>> 32;
        }
        return (int) ((hash * 0xBF58476D1CE4E5B9L) >>> 32);
    }
}
