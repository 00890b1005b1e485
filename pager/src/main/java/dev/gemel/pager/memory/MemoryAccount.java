package dev.gemel.pager.memory;

/**
 * One holder's part of the {@link MemoryBudget}. Any thread may use it. Each call touches counters that the whole JVM
 * shares, so ask for 64 KiB or more at a time.
 */
public final class MemoryAccount implements AutoCloseable {
    private final MemoryUse use;

    // Guarded by this.
    private long bytes;
    private boolean closed;

    MemoryAccount(MemoryUse use) {
        this.use = use;
    }

    /** Takes more memory, evicting caches if need be. False means that nothing was taken: spill instead. */
    public boolean tryReserve(long moreBytes) {
        requireNotNegative(moreBytes);
        synchronized (this) {
            if (closed || !MemoryBudget.tryAdd(use, bytes, moreBytes)) {
                return false;
            }
            bytes += moreBytes;
        }
        MemoryBudget.evictCaches();
        return true;
    }

    /** Takes memory that the holder cannot do without, even past the budget. */
    public void reserve(long moreBytes) {
        charge(moreBytes);
        MemoryBudget.evictCaches();
    }

    /** Like {@link #reserve}, under a cache's lock. Call {@link MemoryBudget#evictCaches} after letting go of it. */
    public synchronized void charge(long moreBytes) {
        requireNotNegative(moreBytes);
        if (!closed) {
            MemoryBudget.add(use, moreBytes);
            bytes += moreBytes;
        }
    }

    /** Gives back that much, or all that it has if that is less. */
    public synchronized void release(long fewerBytes) {
        requireNotNegative(fewerBytes);
        long released = Math.min(bytes, fewerBytes);
        if (released > 0) {
            MemoryBudget.add(use, -released);
            bytes -= released;
        }
    }

    public synchronized long bytes() {
        return bytes;
    }

    /** Releases everything for good: a worker that is still running can no longer add to the account. */
    @Override
    public synchronized void close() {
        release(bytes);
        closed = true;
    }

    private static void requireNotNegative(long bytes) {
        if (bytes < 0) {
            throw new IllegalArgumentException("a negative number of bytes: " + bytes);
        }
    }
}
