package dev.gemel.mergetree;

/**
 * Where a tree's data is.
 *
 * @param btreePages an estimate
 * @param memoryBytes blind writes that are in the log and not yet in a segment
 * @param levels how many segments a range read may have to consult
 * @param backlogBytes the size of the levels that are due to be merged or folded
 * @param flushedBytes the size of all segments that flushes ever wrote
 * @param mergedBytes the size of all segments that merges ever wrote
 */
public record TreeStatus(
        WriteMode mode,
        Compression compression,
        long btreePages,
        long memoryBytes,
        int levels,
        int segments,
        long segmentBytes,
        long segmentEntries,
        long backlogBytes,
        long flushedBytes,
        long mergedBytes) {
    /** How many places a range read may have to consult: memory, each level, and the b-tree. */
    public int readAmplification() {
        return (memoryBytes > 0 ? 1 : 0) + levels + (btreePages > 0 ? 1 : 0);
    }

    /** How often a flushed byte has been written, on average. */
    public double writeAmplification() {
        return flushedBytes == 0 ? 0 : (double) (flushedBytes + mergedBytes) / flushedBytes;
    }
}
