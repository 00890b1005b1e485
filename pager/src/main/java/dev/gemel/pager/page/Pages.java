package dev.gemel.pager.page;

import dev.gemel.pager.StorageException;

/**
 * Numbered pages as one transaction sees them. Page numbers are positive, so 0 can stand for "none".
 *
 * <p>An array from {@code read} must not be changed. A committed page's array never changes; the array of a page that
 * this transaction has written changes in place with later writes.
 */
public interface Pages {
    /** The length of a page's array. */
    int pageBytes();

    /** How many leading bytes of a page are the caller's. The rest belong to the pager. */
    int usableBytes();

    byte[] read(int page);

    /**
     * Like {@link #read(int)}, but a page that is not worth caching is read into {@code scratch}, which is then
     * returned. Its length must be {@link #pageBytes()}.
     */
    byte[] read(int page, byte[] scratch);

    /** Likewise, for a long scan. Its pages are seldom worth caching even while there is room. */
    default byte[] readInPassing(int page, byte[] scratch) {
        return read(page, scratch);
    }

    /**
     * Returns the page for changing. Call it again in each operation, since that is when savepoints take their copy:
     * the array may be changed only until the next {@link #release()}.
     */
    byte[] write(int page);

    /** Takes a page from free space. {@link #write} then returns it filled with zeroes. */
    int allocate();

    void free(int page);

    /**
     * Changes whenever an array obtained earlier may no longer be the page's current one: a page was copied for
     * writing, freed, spilled or rolled back, or the snapshot moved. It does not change on a write in place.
     */
    long epoch();

    /** Declares that the caller holds no array that it still means to change. Only here are dirty pages spilled. */
    void release();

    /** An exception that reports damage and names the file. */
    StorageException corrupt(String cause);
}
