package dev.gemel.sql.spill;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.memory.MemoryAccount;
import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.pager.memory.MemoryUse;
import org.jspecify.annotations.Nullable;

/** One structure's share of the JVM's memory budget. The first few kilobytes need no asking. */
public final class Allowance implements Holder {
    private static final long FREE_BYTES = 32 << 10;
    private static final long MIN_REQUEST_BYTES = 64 << 10;

    /** Arrays must stay well short of their limit. */
    private static final long MAX_BYTES = 1L << 31;

    private final SpillSpace space;
    private final Holder owner;
    private @Nullable MemoryAccount account;
    private long granted = FREE_BYTES;

    /** Once the owner has asked for memory, it is cleared when the execution ends. */
    public Allowance(SpillSpace space, Holder owner) {
        this.space = space;
        this.owner = owner;
    }

    /** Whether the owner may have that much in all. */
    public boolean covers(long bytes) {
        return bytes <= granted || ask(bytes);
    }

    @CompiledAlone
    private boolean ask(long bytes) {
        if (!space.isBounded()) {
            return true;
        }
        long more = bytes - granted + Math.max(MIN_REQUEST_BYTES, granted / 8);
        boolean given = account().tryReserve(more);
        granted += given ? more : 0;
        return given && bytes < MAX_BYTES;
    }

    /** Takes what the owner cannot do without. */
    void require(long bytes) {
        if (bytes > granted) {
            account().reserve(bytes - granted);
            granted = bytes;
        }
    }

    private MemoryAccount account() {
        if (account == null) {
            space.hold(this);
            account = MemoryBudget.open(MemoryUse.OPERATORS);
        }
        return account;
    }

    long granted() {
        return granted;
    }

    /** Gives everything back. */
    @CompiledAlone
    public void release() {
        if (granted > FREE_BYTES) {
            account().release(granted - FREE_BYTES);
            granted = FREE_BYTES;
        }
    }

    @Override
    public void clear() {
        try {
            owner.clear();
        } finally {
            account().close();
            account = null;
            granted = FREE_BYTES;
        }
    }
}
