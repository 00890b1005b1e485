package dev.gemel.mergetree;

/**
 * Where a tree's data is.
 *
 * @param btreePages an estimate
 * @param memoryBytes blind writes that are in the log and not yet in a segment
 * @param levels how many segments a range read may have to consult: the read amplification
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
    /** How often a flushed byte has been written, on average. */
    public double writeAmplification() {
        return flushedBytes == 0 ? 0 : (double) (flushedBytes + mergedBytes) / flushedBytes;
    }
}
