package dev.gemel.mergetree.meta;

import dev.gemel.mergetree.scan.KeyPrefix;
import dev.gemel.mergetree.segment.PrefixFilter;
import dev.gemel.mergetree.segment.Segment;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.pager.memory.MemoryUse;
import dev.gemel.pager.page.Extent;
import dev.gemel.pager.page.ExtentIo;
import org.jspecify.annotations.Nullable;

/**
 * Where a segment lies. It is opened when first read, and stays open for all snapshots that have it until the
 * {@link SegmentCache} evicts it. Any thread may use it.
 */
public final class StoredSegment {
    /** When memory is short, a filter is loaded after one lookup without it for each this many of its bytes. */
    private static final int FILTER_BYTES_PER_LOOKUP = 256;

    /** Memory is short when less than one part in this many of the caches' room is free. */
    private static final int SHORT_SHARE = 4;

    /** A seek costs about as much as putting this many entries in a filter of prefixes. */
    private static final int ENTRIES_PER_SEEK = 32;

    public final Extent extent;
    public final long stamp;
    final ExtentIo io;

    // Changed under the cache's lock.
    volatile @Nullable Segment opened;
    SegmentCache.@Nullable Slot slot;

    // Threads race on these, which is harmless.
    boolean referenced;
    private int lookupsWithoutFilter;
    private int scannedEntries;
    private int prefixSeeks;

    public StoredSegment(ExtentIo io, Extent extent, long stamp) {
        this.io = io;
        this.extent = extent;
        this.stamp = stamp;
    }

    /** The segment stays valid for as long as the caller holds it, evicted or not. */
    public Segment open() {
        Segment segment = opened;
        if (segment == null) {
            return load();
        }
        if (!referenced) {
            referenced = true;
        }
        return segment;
    }

    @CompiledAlone
    private Segment load() {
        Segment segment = Segment.open(io, extent);
        if (segment.stamp() != stamp) {
            throw StorageException.corrupt(
                    io.name(), "the segment at page " + extent.firstPage() + " is not the one that belongs there");
        }
        SegmentCache.INSTANCE.admit(this, segment);
        return segment;
    }

    /** Returns false only if the segment has no entry for the key with this {@linkplain Segment#hash hash}. */
    public boolean mayContain(long hash) {
        Segment segment = open();
        if (!segment.hasFilter()) {
            considerFilter(segment);
        }
        return segment.mayContain(hash);
    }

    /** Likewise for the keys with a prefix. Its filter is made once seeks have cost as much as that will. */
    boolean mayHavePrefix(long hash, KeyPrefix rule) {
        Segment segment = open();
        PrefixFilter filter = segment.prefixes();
        if (filter == null && ++prefixSeeks > segment.entryCount() / ENTRIES_PER_SEEK) {
            filterPrefixes(segment, rule);
        }
        return filter == null || filter.mayContain(hash);
    }

    @CompiledAlone
    private void filterPrefixes(Segment segment, KeyPrefix rule) {
        prefixSeeks = 0;
        segment.filterPrefixes(rule);
        SegmentCache.INSTANCE.admit(this, segment);
    }

    /** A filter is many times the size of the region that it saves reading, so one that will not stay does not pay. */
    @CompiledAlone
    private void considerFilter(Segment segment) {
        if (++lookupsWithoutFilter > segment.filterBytes() / FILTER_BYTES_PER_LOOKUP
                || MemoryBudget.freeForCachesBytes()
                        > MemoryBudget.roomBytes(MemoryUse.SEGMENT_INDEXES) / SHORT_SHARE) {
            lookupsWithoutFilter = 0;
            segment.loadFilter();
            SegmentCache.INSTANCE.admit(this, segment);
        }
    }

    /**
     * Notes that a scan has decoded some of the open segment's entries. Decompressing is most of what that costs, so from
     * its second scan on a segment keeps its regions. They evict nothing and leave half of the caches' room free: a table
     * that does not fit then has a part that stays, rather than all of it passing through.
     */
    void scanned(Segment segment, int entries) {
        if (segment.keepsRegions() || segment.rawBytes() <= segment.storedBytes()) {
            return;
        }
        scannedEntries += entries;
        if (scannedEntries > segment.entryCount()) {
            scannedEntries = 0;
            long left = MemoryBudget.freeForCachesBytes() - segment.keptRegionsBytes();
            if (segment == opened && left > MemoryBudget.roomBytes(MemoryUse.SEGMENT_INDEXES) / 2) {
                segment.keepRegions();
                SegmentCache.INSTANCE.admit(this, segment);
            }
        }
    }
}
