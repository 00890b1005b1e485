package dev.gemel.pager.page;

import dev.gemel.pager.wal.Frame;

/**
 * How pages form blocks and groups. A group is as many blocks as one map page describes, and that map is the group's
 * first page; the first group's map is in the root page.
 */
public final class Layout {
    final int pageBytes;
    final int blockPages;

    /** A block's entry in the map: an 8-byte stamp, then a bit for each page in 8-byte words. */
    final int entryBytes;

    final int groupBlocks;
    final int groupPages;

    public Layout(FileHeader header) {
        pageBytes = header.pageBytes();
        blockPages = header.blockPages();
        entryBytes = 8 + 8 * ((blockPages + 63) / 64);
        groupBlocks = (pageBytes - Frame.TRAILER_BYTES - RootPage.BYTES) / entryBytes;
        groupPages = groupBlocks * blockPages;
    }

    int mapPageOf(int block) {
        return Math.max(RootPage.NUMBER, block / groupBlocks * groupPages);
    }

    int entryOf(int block) {
        return RootPage.BYTES + block % groupBlocks * entryBytes;
    }

    /** Whether the page is the header, the root or a map. */
    public boolean isReserved(int page) {
        return page == RootPage.NUMBER || page % groupPages == 0;
    }

    /** The number of an extent's {@code index}th page, stepping over maps. */
    public int pageOf(Extent extent, int index) {
        int first = extent.firstPage();
        int beforeMap = groupPages - first % groupPages;
        return index < beforeMap ? first + index : first + index + 1 + (index - beforeMap) / (groupPages - 1);
    }

    /** How many pages lie from {@code page} up to the next map. */
    int runFrom(int page) {
        return groupPages - page % groupPages;
    }
}
