package dev.gemel.mergetree.meta;

import dev.gemel.mergetree.segment.Segment;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.page.Extent;
import dev.gemel.pager.page.ExtentIo;
import org.jspecify.annotations.Nullable;

/** Where a segment lies. It is opened when first read, and stays open for all snapshots that have it. */
public final class StoredSegment {
    public final Extent extent;
    public final long stamp;
    private final ExtentIo io;

    /** Threads may race to open it, which is harmless. */
    private volatile @Nullable Segment opened;

    public StoredSegment(ExtentIo io, Extent extent, long stamp) {
        this.io = io;
        this.extent = extent;
        this.stamp = stamp;
    }

    public Segment open() {
        Segment segment = opened;
        if (segment == null) {
            segment = Segment.open(io, extent);
            if (segment.stamp() != stamp) {
                throw StorageException.corrupt(
                        io.name(), "the segment at page " + extent.firstPage() + " is not the one that belongs there");
            }
            opened = segment;
        }
        return segment;
    }
}
