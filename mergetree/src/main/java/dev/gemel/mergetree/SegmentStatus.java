package dev.gemel.mergetree;

/**
 * One segment of a tree.
 *
 * @param level the number of the oldest flush in its level; a higher one is newer
 * @param age how many merges made its level
 * @param rawBytes the size of its entries before compression
 */
public record SegmentStatus(
        long level, int age, int firstPage, int pages, long entries, long deletes, long rawBytes, long storedBytes) {}
