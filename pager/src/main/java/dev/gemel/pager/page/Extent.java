package dev.gemel.pager.page;

/**
 * A run of pages that is written straight to the database file, not through the log. All of its bytes are the
 * owner's, who must checksum them. A run longer than a block steps over the free-space maps in its way.
 */
public record Extent(int firstPage, int pageCount) {}
