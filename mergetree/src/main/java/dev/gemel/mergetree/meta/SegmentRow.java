package dev.gemel.mergetree.meta;

import dev.gemel.mergetree.Compression;

/**
 * A segment as the meta-tree lists it.
 *
 * @param separator its keys below this one have been merged away; at first it is the segment's first key
 */
public record SegmentRow(StoredSegment stored, byte[] separator, byte[] lastKey, Census census) {
    /**
     * What the scheduler knows of a segment without reading it.
     *
     * @param shadows about how many of its keys are also in older levels or the b-tree
     * @param retained entries that are kept only for versions
     * @param forgotten {@code Epochs.forgotten} when it was written
     * @param bottom whether it was written with no level under it, so that it has only the tombstones that it must
     */
    public record Census(
            int entries,
            int deletes,
            int operands,
            int shadows,
            int retained,
            long maxEpoch,
            long forgotten,
            Compression compression,
            boolean bottom) {}

    public int pages() {
        return stored.extent.pageCount();
    }
}
