package dev.gemel.pager.page;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.wal.Frame;

/** The database file as pages and extents. */
public final class DatabaseFile {
    private final DataFile file;
    private final FileHeader header;
    private final Layout layout;
    private final int pageBytes;
    private final FileGuard guard;

    public DatabaseFile(DataFile file, FileHeader header) {
        this(file, header, FileGuard.NONE);
    }

    private DatabaseFile(DataFile file, FileHeader header, FileGuard guard) {
        this.guard = guard;
        this.file = file;
        this.header = header;
        this.layout = new Layout(header);
        this.pageBytes = header.pageBytes();
    }

    public DatabaseFile guardedBy(FileGuard value) {
        return new DatabaseFile(file, header, value);
    }

    public DataFile file() {
        return file;
    }

    public FileHeader header() {
        return header;
    }

    public Layout layout() {
        return layout;
    }

    /** Writes the two pages of an empty database. */
    public void format() {
        byte[] pages = new byte[2 * pageBytes];
        System.arraycopy(header.encode(), 0, pages, 0, pageBytes);
        System.arraycopy(RootPage.initial(pageBytes), 0, pages, pageBytes, pageBytes);
        writePages(0, pages, 2);
    }

    /** Returns false if the page is missing or damaged. */
    public boolean tryReadPage(int page, byte[] into) {
        boolean intact = file.read(offsetOf(page), into, 0, pageBytes) == pageBytes
                && Frame.isPage(into, pageBytes, pageBytes, page);
        guard.afterRead(intact ? Frame.position(into, pageBytes) : FileGuard.DAMAGED);
        return intact;
    }

    public void readPage(int page, byte[] into) {
        if (!tryReadPage(page, into)) {
            throw offsetOf(page + 1) > file.size()
                    ? truncated(page)
                    : StorageException.corrupt(file.name(), "page " + page + " fails its checksum");
        }
    }

    public void writePages(int firstPage, byte[] from, int count) {
        guard.beforeDatabaseWrite();
        file.write(offsetOf(firstPage), from, 0, count * pageBytes);
    }

    /** Checks a file that has no log, and so must hold everything. */
    public void requirePages(int count) {
        if (file.size() < offsetOf(count)) {
            throw truncated((int) (file.size() / pageBytes));
        }
    }

    public void shortenTo(int count) {
        if (file.size() > offsetOf(count)) {
            guard.beforeDatabaseWrite();
            file.trim(offsetOf(count));
        }
    }

    /** Pages at the end may never have been written, if they are free or the unused part of an extent. */
    public void lengthenTo(int count) {
        if (file.size() < offsetOf(count)) {
            writePages(count - 1, new byte[pageBytes], 1);
        }
    }

    public void read(Extent extent, long offsetInExtent, byte[] into, int offset, int length) {
        transfer(extent, offsetInExtent, into, offset, length, false);
        guard.afterRead(FileGuard.SEGMENT);
    }

    public void write(Extent extent, long offsetInExtent, byte[] from, int offset, int length) {
        if (((offsetInExtent | length) & (pageBytes - 1)) != 0) {
            throw new IllegalArgumentException("an extent is written in whole pages");
        }
        guard.beforeDatabaseWrite();
        transfer(extent, offsetInExtent, from, offset, length, true);
    }

    private void transfer(Extent extent, long offsetInExtent, byte[] bytes, int offset, int length, boolean write) {
        if (extent.firstPage() <= RootPage.NUMBER
                || (offsetInExtent | length) < 0
                || offsetInExtent + length > offsetOf(extent.pageCount())) {
            throw StorageException.corrupt(
                    file.name(), "a reference points outside the segment at page " + extent.firstPage());
        }
        int shift = Integer.numberOfTrailingZeros(pageBytes);
        for (int done = 0; done < length; ) {
            int page = layout.pageOf(extent, (int) ((offsetInExtent + done) >>> shift));
            int skip = (int) (offsetInExtent + done) & (pageBytes - 1);
            int count = (int) Math.min(length - done, offsetOf(layout.runFrom(page)) - skip);
            if (write) {
                file.write(offsetOf(page) + skip, bytes, offset + done, count);
            } else if (file.read(offsetOf(page) + skip, bytes, offset + done, count) < count) {
                guard.afterRead(FileGuard.DAMAGED);
                throw truncated(page);
            }
            done += count;
        }
    }

    private StorageException truncated(int page) {
        return StorageException.corrupt(file.name(), "it is truncated: page " + page + " is missing");
    }

    private long offsetOf(int page) {
        return (long) page * pageBytes;
    }
}
