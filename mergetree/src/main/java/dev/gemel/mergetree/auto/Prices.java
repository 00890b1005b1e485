package dev.gemel.mergetree.auto;

/** What things are reckoned to cost, in nanoseconds of one measured machine. Only their ratios matter. */
public final class Prices {
    /** A page that is copied, checksummed and logged, and later read, written and synced by a checkpoint. */
    private static final long COLD_PAGE = 9000;

    /** What a blind write costs more than finding its place in a leaf: its share of sorting, flushing and merging. */
    private static final long BLIND_ENTRY = 200;

    private static final long BLIND_BYTE = 6;

    // What each source beyond the first adds to a read. A lookup skips most sources by their filters.
    private static final long LOOKUP = 100;
    private static final long SEEK = 900;
    private static final long ROW = 10;

    /** How many sources a tree that takes blind writes usually has. */
    public static final int USUAL_SOURCES = 4;

    private static final long FOLDED_ENTRY = 250;

    private Prices() {}

    /** What blind writes save, or would have saved. It may be negative. */
    public static long saving(long coldPages, long entries, long bytes) {
        return coldPages * COLD_PAGE - entries * BLIND_ENTRY - bytes * BLIND_BYTE;
    }

    /** What reads cost more than they would on a plain b-tree. */
    public static long tax(long lookups, long seeks, long rows, int sources) {
        return (lookups * LOOKUP + seeks * SEEK + rows * ROW) * Math.max(1, sources - 1);
    }

    /** A fold writes its pages in order, which takes about half as long for each. */
    public static long fold(long entries, long pages) {
        return entries * FOLDED_ENTRY + pages * COLD_PAGE / 2;
    }
}
