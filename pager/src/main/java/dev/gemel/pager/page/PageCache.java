package dev.gemel.pager.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The committed pages that a JVM's connections share. An entry is always the <em>newest</em> version of its page as of
 * log position {@code end}, so a hit needs no look at the log's index: a snapshot may use an entry whose frame it
 * includes. Lookups take no lock. Arrays are never changed or recycled, so nothing is pinned.
 */
public final class PageCache {
    /** The position of a version read from the database file, which every snapshot includes. */
    public static final long IN_FILE = -1;

    private static final int LEAF_BITS = 10;
    private static final int LEAF_MASK = (1 << LEAF_BITS) - 1;

    private static final class Entry {
        final int page;
        final long position;
        final byte[] bytes;
        int place;
        boolean referenced;

        Entry(int page, long position, byte[] bytes) {
            this.page = page;
            this.position = position;
            this.bytes = bytes;
        }
    }

    /** By page number. A reader learns of a commit only after its changes here, through the snapshot it takes. */
    private volatile @Nullable Entry[] @Nullable [] leaves = new Entry[1][];

    private volatile int capacity;
    private volatile boolean full;

    // Guarded by this. Eviction is by the clock algorithm.
    private final List<Entry> clock = new ArrayList<>();
    private int hand;
    private long end;

    public PageCache(int capacityPages) {
        capacity = capacityPages;
    }

    /** The page as the snapshot that ends at {@code snapshotEnd} sees it, or null. */
    public byte @Nullable [] get(int page, long snapshotEnd) {
        Entry entry = entryOf(page);
        if (entry == null || entry.position >= snapshotEnd) {
            return null;
        }
        if (!entry.referenced) {
            entry.referenced = true;
        }
        return entry.bytes;
    }

    public boolean isFull() {
        return full;
    }

    public int capacity() {
        return capacity;
    }

    public synchronized void setCapacity(int pages) {
        capacity = pages;
        while (clock.size() > pages) {
            evict();
        }
        full = clock.size() >= pages;
    }

    /** Adds a version that was the newest as of {@code asOf}, unless a commit has come since. */
    public synchronized void offer(int page, long position, byte[] bytes, long asOf) {
        if (asOf == end) {
            put(page, position, bytes);
        }
    }

    /** Begins to take in commits up to {@code newEnd}. The caller puts or removes each page that they changed. */
    public synchronized void advanceTo(long newEnd) {
        end = newEnd;
    }

    public synchronized void put(int page, long position, byte[] bytes) {
        Entry entry = new Entry(page, position, bytes);
        Entry old = entryOf(page);
        if (old != null) {
            entry.referenced = true;
            entry.place = old.place;
            clock.set(old.place, entry);
        } else {
            while (clock.size() >= capacity) {
                evict();
            }
            entry.place = clock.size();
            clock.add(entry);
            full = clock.size() >= capacity;
        }
        leafFor(page)[page & LEAF_MASK] = entry;
    }

    public synchronized void remove(int page) {
        Entry entry = entryOf(page);
        if (entry == null) {
            return;
        }
        leafFor(page)[page & LEAF_MASK] = null;
        Entry last = clock.remove(clock.size() - 1);
        if (last != entry) {
            last.place = entry.place;
            clock.set(entry.place, last);
        }
        full = false;
    }

    public synchronized void clear() {
        leaves = new Entry[1][];
        clock.clear();
        full = false;
    }

    private void evict() {
        // Readers set the bit again as the hand passes, so the sweep needs a bound of its own.
        for (int spared = 0; ; spared++) {
            hand = hand + 1 >= clock.size() ? 0 : hand + 1;
            Entry entry = clock.get(hand);
            if (!entry.referenced || spared > clock.size()) {
                remove(entry.page);
                return;
            }
            entry.referenced = false;
        }
    }

    private @Nullable Entry entryOf(int page) {
        @Nullable Entry[] @Nullable [] known = leaves;
        @Nullable Entry[] leaf = page >>> LEAF_BITS < known.length ? known[page >>> LEAF_BITS] : null;
        return leaf == null ? null : leaf[page & LEAF_MASK];
    }

    private @Nullable Entry[] leafFor(int page) {
        int index = page >>> LEAF_BITS;
        if (index >= leaves.length) {
            leaves = Arrays.copyOf(leaves, Math.max(index + 1, 2 * leaves.length));
        }
        @Nullable Entry[] leaf = leaves[index];
        if (leaf == null) {
            leaf = new Entry[1 << LEAF_BITS];
            leaves[index] = leaf;
        }
        return leaf;
    }
}
