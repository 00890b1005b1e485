package dev.gemel.pager.txn;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.pager.page.DatabaseFile;
import dev.gemel.pager.page.PageCache;
import dev.gemel.pager.shm.SharedMemory;
import dev.gemel.pager.wal.LogFile;
import dev.gemel.pager.wal.Regions;

/**
 * The newest snapshot that this JVM knows, and the cache that is kept in step with it. The client's lock guards
 * moving on to another.
 */
final class Snapshots {
    private static final long DEFAULT_CACHE_BYTES = 64 << 20;
    private static final int DEFAULT_CACHE_SHARE = 3;
    private static final int MIN_CACHE_PAGES = 8;

    final DatabaseFile database;
    final PageCache cache;
    final int pageBytes;
    private volatile Snapshot newest;

    Snapshots(DatabaseFile database, Snapshot first) {
        this.database = database;
        this.pageBytes = database.header().pageBytes();
        this.cache = new PageCache(pageBytes, MIN_CACHE_PAGES);
        this.newest = first;
        cache.advanceTo(first.end);
        setCacheBytes(Math.min(DEFAULT_CACHE_BYTES, MemoryBudget.limitBytes() / DEFAULT_CACHE_SHARE));
    }

    /** Puts the cache under the budget, until {@link #close}. */
    void open() {
        MemoryBudget.register(cache);
    }

    void close() {
        cache.close();
        MemoryBudget.unregister(cache);
    }

    /** The budget may keep the cache smaller. */
    void setCacheBytes(long bytes) {
        long allowed = Math.min(bytes, MemoryBudget.limitBytes());
        cache.setCapacity((int) Math.max(MIN_CACHE_PAGES, Math.min(allowed / pageBytes, 1 << 30)));
    }

    Snapshot newest() {
        return newest;
    }

    /** For this JVM's own commit, whose pages the caller has put in the cache. */
    void install(Snapshot committed) {
        newest = committed;
    }

    /** Takes in what other processes have committed, and what checkpoints have done. */
    @CompiledAlone
    Snapshot refresh(LogFile log, SharedMemory shm) {
        Snapshot old = newest;
        if (old.shm == shm && old.isNewest()) {
            return old;
        }
        Snapshot next = new Snapshot(log, shm, null);
        cache.advanceTo(next.end);
        if (old.shm != shm || (old.end < next.firstRecover)) {
            cache.clear();
        } else if (old.end == next.end) {
            next.rootPage = old.rootPage;
        } else {
            Regions regions = next.header.regions();
            for (long position = old.end; position < next.end; position++) {
                cache.remove(shm.index().entryAt(regions.slotOf(position)));
            }
        }
        newest = next;
        return next;
    }

    /** Reads a page that the cache could not supply, and offers it to the cache if {@code keep}. */
    @CompiledAlone
    byte[] load(Snapshot snapshot, int page, byte[] into, boolean keep) {
        if (page <= 0) {
            throw StorageException.corrupt(database.file().name(), "a reference to page " + page);
        }
        long position = snapshot.frameOf(page);
        if (position < 0) {
            database.readPage(page, into);
        } else {
            snapshot.readFrame(position, into);
        }
        Snapshot latest = newest;
        if (keep && (latest.end == snapshot.end || !latest.hasChangedSince(page, snapshot.end))) {
            cache.offer(page, into, latest.end);
            cache.makeRoom();
        }
        return into;
    }
}
