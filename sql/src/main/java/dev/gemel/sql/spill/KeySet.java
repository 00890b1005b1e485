package dev.gemel.sql.spill;

import dev.gemel.sql.value.ByteSink;

/** A set of keys. Those past the memory budget go to a scratch tree. */
public final class KeySet {
    private final SpillSpace space;
    private final KeyTable memory = new KeyTable();
    private final Overflow overflow;

    public KeySet(SpillSpace space) {
        this.space = space;
        this.overflow = new Overflow(space);
    }

    /** Returns whether the key is new. */
    public boolean add(ByteSink key) {
        if (memory.sizeBytes() < space.memoryBudgetBytes() && overflow.isEmpty()) {
            int count = memory.count();
            return memory.add(key) == count;
        }
        return memory.find(key) < 0 && overflow.add(key, key.array(), 0);
    }

    public boolean contains(ByteSink key) {
        return memory.find(key) >= 0
                || (!overflow.isEmpty() && overflow.cursor().seek(key.array(), 0, key.length()));
    }

    public void clear() {
        memory.clear();
        overflow.clear();
    }
}
