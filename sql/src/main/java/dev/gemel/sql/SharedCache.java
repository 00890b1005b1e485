package dev.gemel.sql;

import dev.gemel.pager.memory.MemoryAccount;
import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.pager.memory.MemoryUse;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What all threads of the JVM may find again, as a part of the budget for plans. A lookup takes no lock. When the cache
 * is full it is emptied, and what is still in use soon comes back.
 */
public final class SharedCache<K, V> {
    private static final long REQUEST_BYTES = 64 << 10;

    private final int budgetShare;
    private final Map<K, V> entries = new ConcurrentHashMap<>();
    private final MemoryAccount account = MemoryBudget.open(MemoryUse.PLANS);

    // Guarded by this.
    private long usedBytes;

    /** @param budgetShare it takes at most one part in this many of the whole budget */
    public SharedCache(int budgetShare) {
        this.budgetShare = budgetShare;
    }

    public @Nullable V get(K key) {
        return entries.get(key);
    }

    /** Does nothing if there is no room. */
    public synchronized void put(K key, V value, long bytes) {
        long limitBytes = MemoryBudget.limitBytes() / budgetShare;
        if (bytes > limitBytes || entries.containsKey(key)) {
            return;
        }
        if (usedBytes + bytes > limitBytes || !makeRoom(bytes)) {
            entries.clear();
            usedBytes = 0;
            account.release(account.bytes());
            if (!makeRoom(bytes)) {
                return;
            }
        }
        usedBytes += bytes;
        entries.put(key, value);
    }

    /** Takes the size that it was put with. */
    public synchronized void remove(K key, V value, long bytes) {
        if (entries.remove(key, value)) {
            usedBytes -= bytes;
            account.release(bytes);
        }
    }

    private boolean makeRoom(long bytes) {
        long lacking = usedBytes + bytes - account.bytes();
        return lacking <= 0 || account.tryReserve(Math.max(lacking, REQUEST_BYTES));
    }
}
