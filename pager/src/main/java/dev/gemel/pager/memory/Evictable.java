package dev.gemel.pager.memory;

/** A cache that the budget can shrink. Sweeping all of them in turn makes one clock algorithm for the JVM. */
public interface Evictable {
    /** A sweep looks at one in this many of a cache's entries. */
    int SWEEPS_PER_LAP = 32;

    /**
     * Moves the clock's hand on, and drops and releases the entries that were not used since it last passed. Any thread
     * may call it, holding any lock but a cache's own. It must not allocate, wait for I/O or reserve memory.
     *
     * @param evenIfUsed whether to drop all entries that the hand passes
     */
    void sweep(boolean evenIfUsed);
}
