package dev.gemel.pager.txn;

import dev.gemel.pager.IoMode;
import dev.gemel.pager.Synchronous;
import dev.gemel.pager.io.DiskFileSystem;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.page.FileHeader;
import org.jspecify.annotations.Nullable;

/**
 * How to open a {@link Pager}. The sizes of a page and a block count only when a database is created. The I/O mode and
 * the checkpoint size are those of the JVM's first connection.
 */
public final class PagerOptions {
    FileSystem files = DiskFileSystem.INSTANCE;
    boolean readOnly;
    Synchronous synchronous = Synchronous.FULL;
    boolean background = true;
    IoMode io = IoMode.AUTO;
    long busyTimeoutMillis = 5000;
    int pageBytes = 4096;
    int blockPages = 256;
    int checkpointFrames = 4096;

    @Nullable
    String permissionsOf;

    /** Nobody else can reach the files, and they go with the last connection. */
    boolean ephemeral;

    public PagerOptions files(FileSystem value) {
        files = value;
        return this;
    }

    /** Gives a new database the permissions of that file, as a copy should have those of its original. */
    public PagerOptions permissionsOf(String path) {
        permissionsOf = path;
        return this;
    }

    public PagerOptions readOnly(boolean value) {
        readOnly = value;
        return this;
    }

    public PagerOptions synchronous(Synchronous value) {
        synchronous = value;
        return this;
    }

    public PagerOptions background(boolean value) {
        background = value;
        return this;
    }

    public PagerOptions io(IoMode value) {
        io = value;
        return this;
    }

    public PagerOptions busyTimeoutMillis(long value) {
        busyTimeoutMillis = value;
        return this;
    }

    public PagerOptions geometry(int bytesInPage, int pagesInBlock) {
        if (!FileHeader.isValidGeometry(bytesInPage, pagesInBlock)) {
            throw new IllegalArgumentException(
                    "a page has 512 to 32768 bytes and a block 4 to 1024 pages, in powers of two");
        }
        pageBytes = bytesInPage;
        blockPages = pagesInBlock;
        return this;
    }

    /** A checkpoint is due after this many frames. The log's other limits are multiples of it. */
    public PagerOptions checkpointFrames(int value) {
        if (value < 1) {
            throw new IllegalArgumentException("checkpointFrames must be positive");
        }
        checkpointFrames = value;
        return this;
    }

    PagerOptions ephemeralOn(FileSystem memory) {
        PagerOptions copy = new PagerOptions();
        copy.files = memory;
        copy.ephemeral = true;
        copy.readOnly = readOnly;
        copy.synchronous = Synchronous.OFF;
        copy.background = background;
        copy.busyTimeoutMillis = busyTimeoutMillis;
        copy.pageBytes = pageBytes;
        copy.blockPages = blockPages;
        copy.checkpointFrames = Math.min(checkpointFrames, 512);
        return copy;
    }
}
