package dev.gemel.pager.page;

import dev.gemel.pager.memory.Evictable;
import dev.gemel.pager.memory.MemoryAccount;
import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.pager.memory.MemoryUse;
import dev.gemel.pager.wal.Frame;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The committed pages that a JVM's connections share. An entry is always the <em>newest</em> version of its page as of
 * log position {@code end}, so a hit needs no look at the log's index: a snapshot may use a page whose trailer has a
 * position that it includes. Lookups take no lock. Arrays are never changed or recycled, so nothing is pinned.
 *
 * <p>It holds at most its capacity, and less when the memory budget sweeps it. Whoever adds pages calls
 * {@link #makeRoom} afterwards.
 */
public final class PageCache implements Evictable {
    private static final int LEAF_BITS = 7;
    private static final int LEAF_PAGES = 1 << LEAF_BITS;
    private static final int LEAF_BYTES = 9 * LEAF_PAGES + 80;
    private static final int ARRAY_HEADER_BYTES = 16;

    /** The account follows the size in steps of at least this much. */
    private static final int CHARGE_BYTES = 16 << 10;

    private static final Leaf[] NO_LEAVES = {};
    private static final int[] NO_PAGES = {};

    /** Flat arrays and no object for each page, since a hit is paid for in the processor's cache misses. */
    private static final class Leaf {
        final byte[] @Nullable [] pages = new byte[LEAF_PAGES][];
        final boolean[] referenced = new boolean[LEAF_PAGES];

        /** Where each cached page is in the clock. */
        final int[] places = new int[LEAF_PAGES];

        int count;
    }

    private final MemoryAccount account = MemoryBudget.open(MemoryUse.PAGE_CACHE);
    private final int pageBytes;

    /**
     * By page number, with no leaf that is empty. A reader learns of a commit only after its changes here, through the
     * snapshot it takes.
     */
    private volatile @Nullable Leaf[] leaves = NO_LEAVES;

    private volatile int capacity;

    // Guarded by this. The numbers of the cached pages; eviction is by the clock algorithm.
    private int[] clock = NO_PAGES;
    private volatile int count;
    private int hand;
    private long end;
    private int leafCount;
    private long chargedBytes;
    private volatile boolean grown;

    public PageCache(int pageBytes, int capacityPages) {
        this.pageBytes = pageBytes;
        this.capacity = capacityPages;
    }

    /** The page as the snapshot that ends at {@code snapshotEnd} sees it, or null. */
    public byte @Nullable [] get(int page, long snapshotEnd) {
        Leaf leaf = leafOf(page);
        int index = page & (LEAF_PAGES - 1);
        byte[] bytes = leaf == null ? null : leaf.pages[index];
        VarHandle.acquireFence();
        if (leaf == null || bytes == null || Frame.position(bytes, bytes.length) >= snapshotEnd) {
            return null;
        }
        if (!leaf.referenced[index]) {
            leaf.referenced[index] = true;
        }
        return bytes;
    }

    public int size() {
        return count;
    }

    public int capacity() {
        return capacity;
    }

    /** Whether another page would displace something, here or, once the budget is nearly used up, in any cache. */
    public boolean isFull() {
        return count >= capacity || MemoryBudget.freeForCachesBytes() < MemoryBudget.limitBytes() / SWEEPS_PER_LAP;
    }

    public synchronized void setCapacity(int pages) {
        capacity = pages;
        while (count > pages) {
            evict();
        }
        settle();
    }

    /** Adds a version that was the newest as of {@code asOf}, unless a commit has come since. */
    public synchronized void offer(int page, byte[] bytes, long asOf) {
        if (asOf == end) {
            put(page, bytes);
        }
    }

    /** Begins to take in commits up to {@code newEnd}. The caller puts or removes each page that they changed. */
    public synchronized void advanceTo(long newEnd) {
        end = newEnd;
    }

    /** A full heap does not make it fail: a new page is then left out. */
    public synchronized void put(int page, byte[] bytes) {
        Leaf leaf = leafOf(page);
        int index = page & (LEAF_PAGES - 1);
        VarHandle.releaseFence();
        if (leaf != null && leaf.pages[index] != null) {
            leaf.referenced[index] = true;
            leaf.pages[index] = bytes;
            return;
        }
        while (count >= capacity) {
            evict();
        }
        try {
            clock = count < clock.length ? clock : Arrays.copyOf(clock, Math.max(16, 2 * count));
            leaf = leafFor(page);
        } catch (OutOfMemoryError e) {
            return;
        }
        leaf.referenced[index] = false;
        leaf.places[index] = count;
        leaf.count++;
        clock[count] = page;
        count = count + 1;
        leaf.pages[index] = bytes;
        settle();
    }

    /** If it has grown, has the budget evict as much from the JVM's caches. The caller holds no cache's lock. */
    public void makeRoom() {
        if (grown) {
            grown = false;
            MemoryBudget.evictCaches();
        }
    }

    public synchronized void remove(int page) {
        drop(page);
        settle();
    }

    private synchronized void drop(int page) {
        Leaf leaf = leafOf(page);
        int index = page & (LEAF_PAGES - 1);
        if (leaf == null || leaf.pages[index] == null) {
            return;
        }
        int last = clock[count - 1];
        Objects.requireNonNull(leafOf(last)).places[last & (LEAF_PAGES - 1)] = leaf.places[index];
        clock[leaf.places[index]] = last;
        leaf.pages[index] = null;
        count = count - 1;
        if (--leaf.count == 0) {
            leaves[page >>> LEAF_BITS] = null;
            leafCount--;
        }
    }

    public synchronized void clear() {
        leaves = NO_LEAVES;
        clock = NO_PAGES;
        count = 0;
        leafCount = 0;
        settle();
    }

    /** Gives back its memory for good. */
    public void close() {
        clear();
        account.close();
    }

    @Override
    public synchronized void sweep(boolean evenIfUsed) {
        for (int left = count / SWEEPS_PER_LAP; left >= 0 && count > 0; left--) {
            passOne(evenIfUsed);
        }
        if (count == 0) {
            clear();
        }
        settle();
    }

    private void evict() {
        // Readers set the bit again as the hand passes, so the search needs a bound of its own.
        for (int before = count, spared = 0; count == before; spared++) {
            passOne(spared > before);
        }
    }

    private void passOne(boolean evenIfUsed) {
        hand = hand + 1 >= count ? 0 : hand + 1;
        int page = clock[hand];
        boolean[] referenced = Objects.requireNonNull(leafOf(page)).referenced;
        if (evenIfUsed || !referenced[page & (LEAF_PAGES - 1)]) {
            drop(page);
        }
        referenced[page & (LEAF_PAGES - 1)] = false;
    }

    private void settle() {
        long bytes = (long) count * (pageBytes + ARRAY_HEADER_BYTES)
                + (long) leafCount * LEAF_BYTES
                + (long) Integer.BYTES * (leaves.length + (long) clock.length);
        if (bytes >= chargedBytes + CHARGE_BYTES) {
            account.charge(bytes - chargedBytes);
            grown = true;
            chargedBytes = bytes;
        } else if (bytes <= chargedBytes - CHARGE_BYTES || bytes == 0) {
            account.release(chargedBytes - bytes);
            chargedBytes = bytes;
        }
    }

    private @Nullable Leaf leafOf(int page) {
        @Nullable Leaf[] known = leaves;
        return page >>> LEAF_BITS < known.length ? known[page >>> LEAF_BITS] : null;
    }

    private Leaf leafFor(int page) {
        int index = page >>> LEAF_BITS;
        if (index >= leaves.length) {
            leaves = Arrays.copyOf(leaves, index + 1 + index / 4);
        }
        Leaf leaf = leaves[index];
        if (leaf == null) {
            leaf = new Leaf();
            leaves[index] = leaf;
            leafCount++;
        }
        return leaf;
    }
}
