package dev.gemel.mergetree.meta;

import dev.gemel.mergetree.segment.Segment;
import dev.gemel.pager.memory.Evictable;
import dev.gemel.pager.memory.MemoryAccount;
import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.pager.memory.MemoryUse;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;

/** Keeps the region indexes, filters and decompressed regions of the JVM's open segments within the memory budget. */
public final class SegmentCache implements Evictable {
    public static final SegmentCache INSTANCE = new SegmentCache();

    /** Each admission looks at this many slots for segments that have been collected. */
    private static final int CHECKED_PER_ADMISSION = 4;

    /** Weak, since a segment that was merged away is gone with the last snapshot that lists it. */
    static final class Slot extends WeakReference<StoredSegment> {
        long bytes;

        Slot(StoredSegment stored) {
            super(stored);
        }
    }

    static {
        MemoryBudget.register(INSTANCE);
    }

    private final MemoryAccount account = MemoryBudget.open(MemoryUse.SEGMENT_INDEXES);

    // Guarded by this.
    private final List<Slot> slots = new ArrayList<>();
    private int hand;
    private int checked;

    private SegmentCache() {}

    /** Keeps a segment open, and charges what it has loaded. */
    void admit(StoredSegment stored, Segment segment) {
        synchronized (this) {
            for (int i = 0; i < CHECKED_PER_ADMISSION && !slots.isEmpty(); i++) {
                checked = (checked + 1) % slots.size();
                if (slots.get(checked).refersTo(null)) {
                    evict(checked);
                }
            }
            Slot slot = stored.slot;
            if (slot == null) {
                slot = new Slot(stored);
                slots.add(slot);
                stored.slot = slot;
            }
            account.release(slot.bytes);
            slot.bytes = segment.memoryBytes();
            account.charge(slot.bytes);
            stored.opened = segment;
        }
        MemoryBudget.evictCaches();
    }

    @Override
    public synchronized void sweep(boolean evenIfUsed) {
        for (int left = slots.size() / SWEEPS_PER_LAP; left >= 0 && !slots.isEmpty(); left--) {
            hand = (hand + 1) % slots.size();
            StoredSegment stored = slots.get(hand).get();
            if (stored == null || evenIfUsed || !stored.referenced) {
                evict(hand);
            } else {
                stored.referenced = false;
            }
        }
    }

    /** Evicts the segments of a database that is closing. */
    public synchronized void evictAll(String database) {
        for (int i = slots.size() - 1; i >= 0; i--) {
            StoredSegment stored = slots.get(i).get();
            if (stored == null || stored.io.name().equals(database)) {
                evict(i);
            }
        }
    }

    private void evict(int index) {
        Slot slot = slots.set(index, slots.get(slots.size() - 1));
        slots.remove(slots.size() - 1);
        account.release(slot.bytes);
        StoredSegment stored = slot.get();
        if (stored != null) {
            Segment segment = stored.opened;
            stored.opened = null;
            stored.slot = null;
            if (segment != null) {
                // An idle cursor may hold the segment for a long time.
                segment.unload();
            }
        }
    }
}
