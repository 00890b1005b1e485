package dev.gemel.mergetree.memory;

import dev.gemel.mergetree.meta.SegmentCache;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.page.Extent;
import dev.gemel.pager.page.ExtentIo;

/** A temporary file that holds the segments of one spilled generation. */
final class SpillFile implements ExtentIo {
    private static final int PAGE_BYTES = 512;

    /** Small segments, since each is built in memory at a time when there is little. */
    private static final int BLOCK_PAGES = 512;

    private final DataFile file;

    /** An extent cannot start at page 0. */
    private int pageCount = 1;

    SpillFile(DataFile file) {
        this.file = file;
    }

    Extent take(int pages) {
        pageCount += pages;
        return new Extent(pageCount - pages, pages);
    }

    @Override
    public int pageBytes() {
        return PAGE_BYTES;
    }

    @Override
    public int blockPages() {
        return BLOCK_PAGES;
    }

    @Override
    public String name() {
        return file.name();
    }

    @Override
    public void read(Extent extent, long offsetInExtent, byte[] into, int offset, int length) {
        if (file.read((long) extent.firstPage() * PAGE_BYTES + offsetInExtent, into, offset, length) < length) {
            throw StorageException.corrupt(name(), "it is truncated");
        }
    }

    @Override
    public void write(Extent extent, long offsetInExtent, byte[] from, int offset, int length) {
        file.write((long) extent.firstPage() * PAGE_BYTES + offsetInExtent, from, offset, length);
    }

    /** Nothing in it outlives the process. */
    @Override
    public void sync() {}

    void close() {
        file.close();
        SegmentCache.INSTANCE.evictAll(name());
    }
}
