package dev.gemel.mergetree.memory;

import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.segment.Segment;
import java.util.Arrays;

/** Finds a key's entries in a buffer, newest first. Entries are numbered from 1 in the order they were written. */
final class HashIndex {
    private final Entry entry = new Entry();

    /** Open addressing. A slot has part of a key's hash in its high half, and its newest entry in the low half. */
    private long[] slots = new long[32];

    private int[] offsets = new int[16];
    private int[] older = new int[16];
    private int count;
    private int keys;
    private int end;

    HashIndex(int from) {
        end = from;
    }

    /** Takes in the entries up to an offset. */
    void extend(byte[] bytes, int to) {
        while (end < to) {
            if (count + 1 == offsets.length) {
                older = Arrays.copyOf(older, 2 * offsets.length);
                offsets = Arrays.copyOf(offsets, 2 * offsets.length);
            }
            if (keys >= slots.length / 4 * 3) {
                grow();
            }
            int next = entry.read(bytes, end);
            int hash = (int) Segment.hash(bytes, entry.keyOffset, entry.keyLength);
            int slot = probe(bytes, hash, bytes, entry.keyOffset, entry.keyLength);
            count++;
            offsets[count] = end;
            older[count] = (int) slots[slot];
            keys += older[count] == 0 ? 1 : 0;
            slots[slot] = (long) hash << 32 | count;
            end = next;
        }
    }

    /** Forgets the entries from an offset on. */
    void truncate(byte[] bytes, int to) {
        for (; count > 0 && offsets[count] >= to; count--) {
            entry.read(bytes, offsets[count]);
            int hash = (int) Segment.hash(bytes, entry.keyOffset, entry.keyLength);
            int slot = probe(bytes, hash, bytes, entry.keyOffset, entry.keyLength);
            if (older[count] != 0) {
                slots[slot] = (long) hash << 32 | older[count];
            } else {
                remove(slot);
            }
        }
        end = Math.min(end, to);
    }

    /** The key's newest entry before an offset, or 0. */
    int newest(byte[] bytes, Key key, long hash, int to) {
        int number = (int) slots[probe(bytes, (int) hash, key.bytes, 0, key.length)];
        while (number != 0 && offsets[number] >= to) {
            number = older[number];
        }
        return number;
    }

    int older(int number) {
        return older[number];
    }

    int offset(int number) {
        return offsets[number];
    }

    /** The key's slot, or the empty one where it belongs. */
    private int probe(byte[] bytes, int hash, byte[] key, int offset, int length) {
        int mask = slots.length - 1;
        for (int slot = hash & mask; ; slot = (slot + 1) & mask) {
            long content = slots[slot];
            if (content == 0) {
                return slot;
            }
            if ((int) (content >>> 32) == hash) {
                entry.read(bytes, offsets[(int) content]);
                if (Arrays.equals(bytes, entry.keyOffset, entry.valueOffset(), key, offset, offset + length)) {
                    return slot;
                }
            }
        }
    }

    /** The keys that follow may have been pushed past this slot, so they are placed again. */
    private void remove(int slot) {
        int mask = slots.length - 1;
        keys--;
        slots[slot] = 0;
        for (int next = (slot + 1) & mask; slots[next] != 0; next = (next + 1) & mask) {
            long content = slots[next];
            slots[next] = 0;
            place(content);
        }
    }

    private void grow() {
        long[] old = slots;
        slots = new long[2 * old.length];
        for (long content : old) {
            if (content != 0) {
                place(content);
            }
        }
    }

    private void place(long content) {
        int mask = slots.length - 1;
        int slot = (int) (content >>> 32) & mask;
        while (slots[slot] != 0) {
            slot = (slot + 1) & mask;
        }
        slots[slot] = content;
    }
}
