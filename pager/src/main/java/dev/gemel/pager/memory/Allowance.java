package dev.gemel.pager.memory;

/**
 * What a transaction may hold in memory before it spills. It grows as far as the budget allows, and a small transaction
 * never touches the budget at all. One thread uses it at a time.
 */
public final class Allowance {
    /** Every transaction may have this much. */
    private static final long FREE_BYTES = 128 << 10;

    private static final long CHUNK_BYTES = 128 << 10;

    private final MemoryAccount account = MemoryBudget.open(MemoryUse.TRANSACTIONS);
    private long bytes = FREE_BYTES;
    private long overheadBytes;

    /** Whether the transaction may hold this much in all. */
    public boolean covers(long totalBytes) {
        return totalBytes <= bytes || grow(totalBytes - bytes + CHUNK_BYTES);
    }

    private boolean grow(long moreBytes) {
        boolean granted = account.tryReserve(moreBytes);
        bytes += granted ? moreBytes : 0;
        return granted;
    }

    public long bytes() {
        return bytes;
    }

    /** Charges what the transaction holds besides, and cannot spill. */
    public void setOverhead(long totalBytes) {
        if (totalBytes > overheadBytes) {
            account.reserve(totalBytes - overheadBytes);
            overheadBytes = totalBytes;
        }
    }

    /** Gives everything back, for the next transaction. */
    public void reset() {
        if (bytes > FREE_BYTES || overheadBytes > 0) {
            account.release(Long.MAX_VALUE);
            bytes = FREE_BYTES;
            overheadBytes = 0;
        }
    }
}
