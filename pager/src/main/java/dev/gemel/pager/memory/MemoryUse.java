package dev.gemel.pager.memory;

/** What memory is used for. The shares add up to more than the budget, since all are seldom wanted at once. */
public enum MemoryUse {
    /** Committed pages, and the tables that find them. */
    PAGE_CACHE(100),
    /** The filters and region indexes of segments, and decompressed regions while there is plenty of room. */
    SEGMENT_INDEXES(100),
    /** Committed blind writes that are not yet in a segment, or that an old snapshot still reads. */
    MEMTABLES(50),
    /** What is not committed: changed pages, savepoints' images of them, and blind writes. */
    TRANSACTIONS(40),
    /** Sorts, hash tables and the like, of queries that are running or whose results are open. */
    OPERATORS(60),
    /** The files of connections' temporary databases, until they move to disk. */
    TEMPORARY_TABLES(20),
    /** Cached statements and their plans. */
    PLANS(10);

    /** The most of the budget that it can have. */
    final int percent;

    MemoryUse(int percent) {
        this.percent = percent;
    }

    /** Whether it is an {@link Evictable} cache, which has only what the other uses leave. */
    boolean isCache() {
        return this == PAGE_CACHE || this == SEGMENT_INDEXES;
    }
}
