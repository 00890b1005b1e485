package dev.gemel.pager.page;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.Bytes;
import java.util.BitSet;
import java.util.function.Consumer;

/**
 * The bitmap of free pages, kept in the map pages of the {@link Layout} and changed in the caller's transaction. The
 * lowest free space is used first, so that the file's tail drains.
 *
 * <p>Any free page can be rewritten through the log at once. An extent is written directly, so it takes only
 * <em>cold</em> pages: those freed by a commit that is durably checkpointed. Then no reader still sees the old content,
 * no crash brings it back, and no old frame can be copied over the new. Each block has one stamp for this: the log
 * position at which the last transaction that freed a page of it began.
 */
public final class FreeSpace {
    private static final int MAX_PAGES = Integer.MAX_VALUE - (1 << 22);

    /** The transaction's pages. */
    public interface Maps {
        byte[] read(int page);

        byte[] write(int page);

        /** Starts a page afresh, filled with zeroes. */
        void create(int page);

        /** Forgets the transaction's changes to a page that has left the database. */
        void discard(int page);

        StorageException corrupt(String cause);
    }

    private final Layout layout;
    private final int blockPages;
    private final Maps maps;

    public FreeSpace(Layout layout, Maps maps) {
        this.layout = layout;
        this.blockPages = layout.blockPages;
        this.maps = maps;
    }

    public int allocatePage() {
        byte[] root = maps.read(RootPage.NUMBER);
        if (RootPage.freeCount(root) == 0) {
            return extend();
        }
        int page = nextFree(RootPage.lowestFree(root), RootPage.pageCount(root));
        if (page < 0) {
            throw maps.corrupt("the free-space map disagrees with its count");
        }
        mark(page, false, 0);
        RootPage.setLowestFree(maps.write(RootPage.NUMBER), page + 1);
        return page;
    }

    /** A {@code stamp} of 0 leaves the page cold, for one that was never used since it last was. */
    public void free(int page, long stamp) {
        if (page < 0 || page >= pageCount() || layout.isReserved(page) || isFree(page)) {
            throw maps.corrupt("page " + page + " is freed but was not in use");
        }
        mark(page, true, stamp);
        byte[] root = maps.write(RootPage.NUMBER);
        RootPage.setLowestFree(root, Math.min(RootPage.lowestFree(root), page));
    }

    /**
     * Takes a run of pages that were freed before log position {@code coldBefore}, or new ones. A run no longer than a
     * block lies within one block, and a longer one starts a block.
     */
    public Extent allocateExtent(int pages, long coldBefore) {
        int count = pageCount();
        byte[] root = maps.read(RootPage.NUMBER);
        int from = RootPage.freeCount(root) == 0 ? count : Math.min(count, RootPage.lowestFree(root));
        int first = pages <= blockPages
                ? findWithinBlock(pages, from, count, coldBefore)
                : findAcrossBlocks(pages, from, count, coldBefore);
        Extent extent = new Extent(first, pages);
        if ((long) first + pages + pages / (layout.groupPages - 1) >= MAX_PAGES) {
            throw tooLarge();
        }
        for (int skipped = count; skipped < first; skipped++) {
            if (!layout.isReserved(skipped)) {
                free(extend(), 0);
            }
        }
        for (int i = 0; i < pages; i++) {
            int page = layout.pageOf(extent, i);
            if (page < count) {
                mark(page, false, 0);
            } else {
                extend();
            }
        }
        return extent;
    }

    private int findWithinBlock(int pages, int from, int count, long coldBefore) {
        for (int block = from / blockPages; ; block++) {
            int start = block * blockPages;
            boolean cold = start >= count || stampOf(block) < coldBefore;
            if (start + blockPages <= count && (!cold || freeIn(block) < pages)) {
                continue;
            }
            for (int page = start, run = 0; page < start + blockPages; page++) {
                run = !layout.isReserved(page) && (page >= count || (cold && isFree(page))) ? run + 1 : 0;
                if (run == pages) {
                    return page + 1 - pages;
                }
            }
        }
    }

    private int findAcrossBlocks(int pages, int from, int count, long coldBefore) {
        int first = 0;
        int run = 0;
        for (int block = Math.max(1, from / blockPages); run < pages; block++) {
            int start = block * blockPages;
            int reserved = layout.isReserved(start) ? 1 : 0;
            int existing = Math.min(blockPages, count - start) - reserved;
            if (existing > 0 && (stampOf(block) >= coldBefore || freeIn(block) < existing)) {
                run = 0;
                continue;
            }
            first = run == 0 ? start + reserved : first;
            run += blockPages - reserved;
        }
        return first;
    }

    /** The page count that {@link #trimTail} would leave. */
    public int trimmedCount(long coldBefore) {
        int count = pageCount();
        while (count - 1 > RootPage.NUMBER
                && (layout.isReserved(count - 1)
                        || (isFree(count - 1) && stampOf((count - 1) / blockPages) < coldBefore))) {
            count--;
        }
        return count;
    }

    /** Removes the cold free pages at the end from the database. */
    public void trimTail(long coldBefore) {
        int kept = trimmedCount(coldBefore);
        for (int page = pageCount() - 1; page >= kept; page--) {
            if (layout.isReserved(page)) {
                maps.discard(page);
            } else {
                mark(page, false, 0);
            }
            RootPage.setPageCount(maps.write(RootPage.NUMBER), page);
        }
    }

    /** Reports each page that is both used and free, or neither. */
    public void check(BitSet used, Consumer<String> problems) {
        byte[] root = maps.read(RootPage.NUMBER);
        int count = RootPage.pageCount(root);
        int free = 0;
        for (int page = 0; page < count; page++) {
            boolean isFree = isFree(page);
            boolean isUsed = used.get(page);
            free += isFree ? 1 : 0;
            if (layout.isReserved(page) ? isFree || isUsed : isFree == isUsed) {
                String problem = layout.isReserved(page)
                        ? "belongs to the pager but is free or in other use"
                        : isFree ? "is in use but marked free" : "is never used";
                problems.accept("page " + page + " " + problem);
            } else if (isFree && page < RootPage.lowestFree(root)) {
                problems.accept("page " + page + " is free but lies below the lowest free page");
            }
        }
        if (used.length() > count) {
            problems.accept("page " + (used.length() - 1) + " is in use but lies past the end");
        }
        if (free != RootPage.freeCount(root)) {
            problems.accept(free + " pages are marked free, but the count says " + RootPage.freeCount(root));
        }
    }

    /** Adds one page at the end, after a new map if a group begins there. */
    private int extend() {
        int page = pageCount();
        if (page >= MAX_PAGES) {
            throw tooLarge();
        }
        if (layout.isReserved(page)) {
            maps.create(page++);
        }
        RootPage.setPageCount(maps.write(RootPage.NUMBER), page + 1);
        return page;
    }

    private static StorageException tooLarge() {
        return new StorageException(
                StorageException.Kind.FULL, "database or disk is full: a database has at most " + MAX_PAGES + " pages");
    }

    private int pageCount() {
        return RootPage.pageCount(maps.read(RootPage.NUMBER));
    }

    private int nextFree(int from, int count) {
        for (int block = from / blockPages; (long) block * blockPages < count; block++) {
            byte[] map = maps.read(layout.mapPageOf(block));
            for (int bit = 0; bit < blockPages; bit += 64) {
                long word = Bytes.getLong(map, wordOf(block, bit));
                if (word != 0) {
                    return block * blockPages + bit + Long.numberOfTrailingZeros(word);
                }
            }
        }
        return -1;
    }

    private int freeIn(int block) {
        byte[] map = maps.read(layout.mapPageOf(block));
        int free = 0;
        for (int bit = 0; bit < blockPages; bit += 64) {
            free += Long.bitCount(Bytes.getLong(map, wordOf(block, bit)));
        }
        return free;
    }

    private long stampOf(int block) {
        return Bytes.getLong(maps.read(layout.mapPageOf(block)), layout.entryOf(block));
    }

    private boolean isFree(int page) {
        int block = page / blockPages;
        int bit = page % blockPages;
        return (Bytes.getLong(maps.read(layout.mapPageOf(block)), wordOf(block, bit)) >>> bit & 1) != 0;
    }

    /** Flips the page's bit, which the caller knows to be the opposite, and keeps the count. */
    private void mark(int page, boolean free, long stamp) {
        int block = page / blockPages;
        int bit = page % blockPages;
        byte[] map = maps.write(layout.mapPageOf(block));
        Bytes.putLong(map, wordOf(block, bit), Bytes.getLong(map, wordOf(block, bit)) ^ (1L << bit));
        if (stamp != 0) {
            Bytes.putLong(map, layout.entryOf(block), stamp);
        }
        byte[] root = maps.write(RootPage.NUMBER);
        RootPage.setFreeCount(root, RootPage.freeCount(root) + (free ? 1 : -1));
    }

    private int wordOf(int block, int bit) {
        return layout.entryOf(block) + 8 + 8 * (bit / 64);
    }
}
