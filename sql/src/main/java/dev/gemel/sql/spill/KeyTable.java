package dev.gemel.sql.spill;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Words;
import java.util.Arrays;

/** A hash table in memory that numbers distinct keys from 0. */
public final class KeyTable {
    private static final int INITIAL_SLOTS = 16;
    private static final int SPELLED_LENGTHS = 0xFF;
    private static final int CACHED_KEYS = 4096;

    private static final int INTEGERS_PER_KEY = 8;
    private static final int[] NONE = {};

    private final Arena keys = new Arena();

    /**
     * A shortcut for keys that are one small integer, as ids are: by that integer, the key's number plus 1, or 0. It needs no
     * encoded key, and is small enough to stay in the processor's cache.
     */
    private int[] byInteger = NONE;

    /**
     * Pairs: a fingerprint, and where the key starts (high half) with its number plus 1. A key of up to seven bytes is its own fingerprint, with its
     * length in the low byte, so finding it touches nothing else. A longer key's is a hash, with its length there up to 255.
     */
    private long[] slots = new long[2 * INITIAL_SLOTS];

    public int count() {
        return keys.count();
    }

    public long sizeBytes() {
        return keys.sizeBytes() + 16L * slots.length + 4L * byInteger.length;
    }

    /** The number that was {@linkplain #remember remembered} for an integer. With -1 its key must be looked up. */
    public int recall(long integer) {
        return integer >= 0 && integer < byInteger.length ? byInteger[(int) integer] - 1 : -1;
    }

    /** Notes that the key of this integer alone has that number. */
    public void remember(long integer, int number) {
        if (integer < 0) {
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
        return find(key.array(), 0, key.length());
    }

    public int find(byte[] key, int offset, int length) {
        return (int) slots[slotOf(key, offset, length, fingerprint(key, offset, length)) + 1] - 1;
    }

    /** Each step is a loop of its own, whose loads do not wait for each other. Any thread may call this. */
    @CompiledAlone
    public void findAll(KeyBatch batch) {
        byte[] bytes = batch.writer.array();
        int[] starts = batch.starts;
        long[] fingerprints = batch.fingerprints;
        long[] found = batch.found;
        int count = batch.count;
        for (int i = 0; i < count; i++) {
            fingerprints[i] = fingerprint(bytes, starts[i], starts[i + 1] - starts[i]);
        }
        if (keys.count() > CACHED_KEYS) {
            touch(batch);
        }
        for (int i = 0; i < count; i++) {
            found[i] = slots[slotOf(bytes, starts[i], starts[i + 1] - starts[i], fingerprints[i]) + 1];
        }
    }

    @CompiledAlone
    private void touch(KeyBatch batch) {
        long[] found = batch.found;
        long sum = 0;
        for (int i = 0; i < batch.count; i++) {
            found[i] = slots[home(batch.fingerprints[i]) + 1];
        }
        if (batch.writer.length() >= 8 * batch.count) {
            for (int i = 0; i < batch.count; i++) {
                int start = (int) (found[i] >>> 32);
                sum += keys.bytes[start]
                        + keys.bytes[Math.min(keys.bytes.length - 1, start + batch.starts[i + 1] - batch.starts[i])];
            }
        }
        batch.touched = sum;
    }

    /** The key's number, which is the former {@link #count} if it is new. */
    public int add(ByteSink key) {
        return add(key.array(), 0, key.length());
    }

    public int add(byte[] key, int offset, int length) {
        long fingerprint = fingerprint(key, offset, length);
        int slot = slotOf(key, offset, length, fingerprint);
        if (slots[slot + 1] != 0) {
            return (int) slots[slot + 1] - 1;
        }
        int number = keys.add(key, offset, length);
        slots[slot] = fingerprint;
        slots[slot + 1] = (long) keys.start(number) << 32 | (number + 1L);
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

    /** The keys, by their numbers. */
    public Arena keys() {
        return keys;
    }

    /** The numbers of all keys, in the keys' order. */
    public int[] sorted() {
        return RadixSort.order(keys, 1);
    }

    public void clear() {
        if (keys.count() > 0 || byInteger.length > 0) {
            keys.clear();
            byInteger = NONE;
            slots = new long[2 * INITIAL_SLOTS];
        }
    }

    private int slotOf(byte[] key, int offset, int length, long fingerprint) {
        for (int slot = home(fingerprint); ; slot = (slot + 2) & (slots.length - 1)) {
            long entry = slots[slot + 1];
            if (entry == 0 || (slots[slot] == fingerprint && (length < 8 || matches(entry, key, offset, length)))) {
                return slot;
            }
        }
    }

    private int home(long fingerprint) {
        long mixed = (fingerprint ^ (fingerprint >>> 32)) * 0xBF58476D1CE4E5B9L;
        return (int) (mixed >>> (65 - Integer.numberOfTrailingZeros(slots.length))) << 1;
    }

    private boolean matches(long entry, byte[] key, int offset, int length) {
        int start = (int) (entry >>> 32);
        if (length >= SPELLED_LENGTHS && keys.length((int) entry - 1) != length) {
            return false;
        }
        long difference = 0;
        for (int at = 0; at < length - 8; at += 8) {
            difference |= Words.whole(keys.bytes, start + at) ^ Words.whole(key, offset + at);
        }
        return difference == 0 && Words.whole(keys.bytes, start + length - 8) == Words.whole(key, offset + length - 8);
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

    private static long fingerprint(byte[] key, int offset, int length) {
        if (length < 8) {
            return Words.at(key, offset, length) | length;
        }
        long hash = length;
        for (int at = 0; at < length - 8; at += 8) {
            hash = mix(hash ^ Words.whole(key, offset + at));
        }
        return (mix(hash ^ Words.whole(key, offset + length - 8)) & ~0xFFL) | Math.min(length, SPELLED_LENGTHS);
    }

    private static long mix(long word) {
        long product = word * 0x9E3779B97F4A7C15L;
        return product ^ (product >>> 32);
    }
}
