package dev.gemel.sql.spill;

import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyWriter;

/** A set of keys. Those that find no room in memory go to a scratch tree. */
public final class KeySet implements Holder {
    private final KeyTable memory = new KeyTable();
    private final Allowance allowance;
    private final Overflow overflow;

    public KeySet(SpillSpace space) {
        this.allowance = new Allowance(space, this);
        this.overflow = new Overflow(space);
    }

    /** Returns whether the key is new. */
    public boolean add(ByteSink key) {
        if (overflow.isEmpty() && allowance.covers(memory.sizeBytes() + key.length())) {
            int count = memory.count();
            return memory.add(key) == count;
        }
        return memory.find(key) < 0 && overflow.add(key, key.array(), 0, 0);
    }

    /** Likewise for the key of one integer, which is written in {@code scratch} if need be. */
    public boolean add(long integer, KeyWriter scratch) {
        if (memory.recall(integer) >= 0) {
            return false;
        }
        scratch.clear();
        scratch.add(integer);
        boolean added = add(scratch);
        // Only whether it is there matters, not its number.
        memory.remember(integer, 0);
        return added;
    }

    /** Any thread may call this for a set that {@linkplain #isInMemory is in memory}. */
    public boolean contains(ByteSink key) {
        return memory.find(key) >= 0
                || (!overflow.isEmpty() && overflow.cursor().seek(key.array(), 0, key.length()));
    }

    public boolean isInMemory() {
        return overflow.isEmpty();
    }

    /** The keys that are in memory. */
    public KeyTable table() {
        return memory;
    }

    @Override
    public void clear() {
        memory.clear();
        allowance.release();
        overflow.clear();
    }
}
