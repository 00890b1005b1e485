package dev.gemel.mergetree.auto;

/** What things are reckoned to cost, in nanoseconds of one measured machine. Only their ratios matter. */
public final class Prices {
    /** A page that is copied, checksummed, written and in the end synced: in the log, or by a checkpoint. */
    private static final long PAGE_WRITE = 4500;

    /** The same, where a commit waits for the disk. */
    private static final long AWAITED_PAGE_WRITE = 12_000;

    /** What a blind write costs more than finding its place in a leaf: its share of sorting, flushing and merging. */
    private static final long BLIND_ENTRY = 200;

    private static final long BLIND_BYTE = 6;

    // What each source adds to a read. A lookup skips most sources by their filters.
    private static final long LOOKUP = 80;
    private static final long SEEK = 800;
    private static final long ROW = 8;

    /** How many sources a tree that takes blind writes usually has. */
    public static final int USUAL_SOURCES = 3;

    private static final long FOLDED_ENTRY = 150;

    private Prices() {}

    /** What blind writes save, or would have saved. It may be negative. */
    public static long saving(double pageWrites, boolean synced, long entries, long bytes) {
        return (long) (pageWrites * (synced ? AWAITED_PAGE_WRITE : PAGE_WRITE))
                - entries * BLIND_ENTRY
                - bytes * BLIND_BYTE;
    }

    /** What reads cost more than they would on a plain b-tree. */
    public static long tax(long lookups, long seeks, long rows, int sources) {
        return (lookups * LOOKUP + seeks * SEEK + rows * ROW) * sources;
    }

    /** A fold writes its pages in order, which takes about half as long for each. */
    public static long fold(long entries, long pages) {
        return entries * FOLDED_ENTRY + pages * PAGE_WRITE;
    }
}
