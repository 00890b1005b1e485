package dev.gemel.pager.page;

import dev.gemel.pager.wal.Frame;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The committed pages that a JVM's connections share. An entry is always the <em>newest</em> version of its page as of
 * log position {@code end}, so a hit needs no look at the log's index: a snapshot may use a page whose trailer has a
 * position that it includes. Lookups take no lock. Arrays are never changed or recycled, so nothing is pinned.
 */
public final class PageCache {
    private static final int LEAF_BITS = 10;
    private static final int LEAF_PAGES = 1 << LEAF_BITS;

    /** Flat arrays and no object for each page, since a hit is paid for in the processor's cache misses. */
    private static final class Leaf {
        final byte[] @Nullable [] pages = new byte[LEAF_PAGES][];
        final boolean[] referenced = new boolean[LEAF_PAGES];

        /** Where each cached page is in the clock. */
        final int[] places = new int[LEAF_PAGES];
    }

    /** By page number. A reader learns of a commit only after its changes here, through the snapshot it takes. */
    private volatile @Nullable Leaf[] leaves = new Leaf[1];

    private volatile int capacity;

    // Guarded by this. The numbers of the cached pages; eviction is by the clock algorithm.
    private int[] clock = new int[16];
    private volatile int count;
    private int hand;
    private long end;

    public PageCache(int capacityPages) {
        capacity = capacityPages;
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

    public synchronized void setCapacity(int pages) {
        capacity = pages;
        while (count > pages) {
            evict();
        }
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

    public synchronized void put(int page, byte[] bytes) {
        Leaf leaf = leafFor(page);
        int index = page & (LEAF_PAGES - 1);
        leaf.referenced[index] = leaf.pages[index] != null;
        if (leaf.pages[index] == null) {
            while (count >= capacity) {
                evict();
            }
            clock = count < clock.length ? clock : Arrays.copyOf(clock, 2 * count);
            leaf.places[index] = count;
            clock[count] = page;
            count = count + 1;
        }
        VarHandle.releaseFence();
        leaf.pages[index] = bytes;
    }

    public synchronized void remove(int page) {
        Leaf leaf = leafOf(page);
        int index = page & (LEAF_PAGES - 1);
        if (leaf == null || leaf.pages[index] == null) {
            return;
        }
        leaf.pages[index] = null;
        count = count - 1;
        int last = clock[count];
        clock[leaf.places[index]] = last;
        leafFor(last).places[last & (LEAF_PAGES - 1)] = leaf.places[index];
    }

    public synchronized void clear() {
        leaves = new Leaf[1];
        count = 0;
    }

    private void evict() {
        // Readers set the bit again as the hand passes, so the sweep needs a bound of its own.
        for (int spared = 0; ; spared++) {
            hand = hand + 1 >= count ? 0 : hand + 1;
            int page = clock[hand];
            boolean[] referenced = leafFor(page).referenced;
            if (!referenced[page & (LEAF_PAGES - 1)] || spared > count) {
                remove(page);
                return;
            }
            referenced[page & (LEAF_PAGES - 1)] = false;
        }
    }

    private @Nullable Leaf leafOf(int page) {
        @Nullable Leaf[] known = leaves;
        return page >>> LEAF_BITS < known.length ? known[page >>> LEAF_BITS] : null;
    }

    private Leaf leafFor(int page) {
        int index = page >>> LEAF_BITS;
        if (index >= leaves.length) {
            leaves = Arrays.copyOf(leaves, Math.max(index + 1, 2 * leaves.length));
        }
        Leaf leaf = leaves[index];
        if (leaf == null) {
            leaf = new Leaf();
            leaves[index] = leaf;
        }
        return leaf;
    }
}
