package dev.gemel.sql.spill;

import dev.gemel.sql.value.ByteSink;
import java.util.Arrays;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Records by unique keys, to be taken least first. Those that find no room in memory go to a scratch tree. */
public final class KeyQueue implements Holder {
    private static final int ITEM_BYTES = 64;

    private record Item(byte[] key, byte[] record) implements Comparable<Item> {
        @Override
        public int compareTo(Item other) {
            return Arrays.compareUnsigned(key, other.key);
        }
    }

    private final Allowance allowance;
    private final Overflow overflow;
    private PriorityQueue<Item> memory = new PriorityQueue<>();
    private long memoryBytes;

    public KeyQueue(SpillSpace space) {
        this.allowance = new Allowance(space, this);
        this.overflow = new Overflow(space);
    }

    public void add(ByteSink key, ByteSink record) {
        long bytes = (long) ITEM_BYTES + key.length() + record.length();
        if (allowance.covers(memoryBytes + bytes)) {
            memory.add(new Item(key.toBytes(), record.toBytes()));
            memoryBytes += bytes;
        } else {
            overflow.add(key, record.array(), 0, record.length());
        }
    }

    /** Removes the least key and returns its record, or null if there is none. */
    public byte @Nullable [] take() {
        Item least = memory.peek();
        if (!overflow.isEmpty() && overflow.cursor().first()) {
            Item spilled = new Item(overflow.cursor().key(), overflow.cursor().value());
            if (least == null || spilled.compareTo(least) < 0) {
                overflow.remove(spilled.key);
                return spilled.record;
            }
        }
        if (least == null) {
            return null;
        }
        memory.remove();
        memoryBytes -= (long) ITEM_BYTES + least.key.length + least.record.length;
        return least.record;
    }

    @Override
    public void clear() {
        memory = new PriorityQueue<>();
        memoryBytes = 0;
        allowance.release();
        overflow.clear();
    }
}
