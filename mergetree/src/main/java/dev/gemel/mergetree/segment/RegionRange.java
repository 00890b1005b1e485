package dev.gemel.mergetree.segment;

import org.jspecify.annotations.Nullable;

/** The regions of a segment that can hold the keys of a range, as its index alone tells. */
public final class RegionRange {
    private final Segment segment;
    private final RegionIndex index;
    private final int first;
    private final int last;
    private final int cutEdges;

    /** For the keys from {@code low} up to but not including {@code high}. Null is no bound. */
    public RegionRange(Segment segment, byte @Nullable [] low, byte @Nullable [] high) {
        this.segment = segment;
        this.index = segment.index;
        this.first = low == null ? 0 : index.find(low, 0, low.length, false);
        this.last = Math.min(index.count() - 1, high == null ? index.count() : index.find(high, 0, high.length, false));
        this.cutEdges = (low == null ? 0 : 1) + (high == null ? 0 : 1);
    }

    public int regionCount() {
        return Math.max(0, last - first + 1);
    }

    /** About how many entries the range has. It takes half of a region that a bound cuts. */
    public double entries() {
        double regions = regionCount() == 0 ? 0 : Math.max(0.25, regionCount() - cutEdges / 2.0);
        return regions * segment.entryCount() / index.count();
    }

    /** A key at the end of one of the range's regions. */
    public byte[] bound(int region) {
        return index.bound(first + region);
    }
}
