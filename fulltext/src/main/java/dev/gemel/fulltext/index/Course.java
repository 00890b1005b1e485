package dev.gemel.fulltext.index;

/**
 * The direction of a search, and where it may stop. Cursors go by <em>keys</em>, which always ascend: a key is the rowid,
 * with its bits inverted if rowids are to descend.
 */
public final class Course {
    final long flip;

    /** No greater key is of interest. */
    long limit = Long.MAX_VALUE;

    public Course(boolean descending) {
        flip = descending ? -1 : 0;
    }

    /** The key of a rowid, or the rowid of a key. */
    public long turn(long number) {
        return number ^ flip;
    }

    /** Cursors must be rewound after this. */
    public void stopAfter(long key) {
        limit = key;
    }
}
