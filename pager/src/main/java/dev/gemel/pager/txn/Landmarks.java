package dev.gemel.pager.txn;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.page.DatabaseFile;
import dev.gemel.pager.page.RootPage;
import dev.gemel.pager.shm.SharedMemory;
import dev.gemel.pager.shm.SharedMemory.Landmark;
import dev.gemel.pager.wal.Frame;
import org.jspecify.annotations.Nullable;

/**
 * Notices that the database file was overwritten in place, as by {@code cp backup.db open.db}, whose pages pass their
 * checksums. Each checkpoint notes two {@link Landmark}s in the shm file, the root page and the newest page that it
 * copied. A copy from before that checkpoint has an older version of one of them, and any other database has another id.
 */
final class Landmarks {
    /** Where a read is a system call, one more for each would double the cost. Overwriting a file takes longer. */
    private static final long UNMAPPED_INTERVAL_NANOS = 100_000;

    /** The salt and the checksum in a page's trailer. */
    private static final int PROBE_FROM_END = 12;

    /** Eight bytes that were at {@code offset} when the landmark had {@code position} and the file was found right. */
    private record Probe(long position, long offset, long bytes) {}

    private final DatabaseFile database;
    private final DataFile file;
    private final SharedMemory shm;
    private final int pageBytes;

    private volatile @Nullable Probe probe;
    private volatile boolean overwritten;

    /** A lost update only costs another look. */
    private long lookedAtNanos = System.nanoTime();

    /** {@code database} has no guard. */
    Landmarks(DatabaseFile database, SharedMemory shm) {
        this.database = database;
        this.file = database.file();
        this.shm = shm;
        this.pageBytes = database.header().pageBytes();
    }

    /** Cheap enough to follow each read. */
    @CompiledAlone
    void requireSameContent() {
        if (overwritten || (isTimeToLook() && isOverwritten())) {
            throw new StorageException(
                    StorageException.Kind.IO,
                    "disk I/O error: " + file.name() + " was overwritten while in use; close all connections and open"
                            + " the database again");
        }
    }

    private boolean isTimeToLook() {
        if (file.readsFromMemory()) {
            return true;
        }
        long now = System.nanoTime();
        if (now - lookedAtNanos < UNMAPPED_INTERVAL_NANOS) {
            return false;
        }
        lookedAtNanos = now;
        return true;
    }

    /** True only on the evidence of bytes that pass their checksum, and then for good. */
    boolean isOverwritten() {
        Probe known = probe;
        if (known == null || known.position != shm.newestLandmarkPosition() || !file.holds(known.offset, known.bytes)) {
            examine();
        }
        return overwritten;
    }

    /** The id is read last, as a copy writes it first: a page of the other file is never trusted. */
    private void examine() {
        Landmark newest = shm.newestLandmark();
        Probe root = examine(shm.rootLandmark(), newest.position());
        Probe other = examine(newest, newest.position());
        if (database.header().isContradictedBy(file)) {
            overwritten = true;
        }
        probe = other != null ? other : root;
    }

    /** Returns null if the page says nothing: a checkpoint may be writing it, or it may be part of a segment by now. */
    private @Nullable Probe examine(Landmark landmark, long newestPosition) {
        byte[] page = new byte[pageBytes];
        if (!database.tryReadPage(landmark.page(), page)) {
            return null;
        }
        long position = Frame.position(page, pageBytes);
        if (position < landmark.position() || position >= shm.readHeader().end()) {
            overwritten = true;
        }
        long offset = (landmark.page() + 1L) * pageBytes - PROBE_FROM_END;
        return new Probe(newestPosition, offset, Bytes.getLong(page, pageBytes - PROBE_FROM_END));
    }

    /** Whether the file is shorter than Gemel left it. */
    boolean isTruncated() {
        long before = shm.databaseBytes();
        long size = file.size();
        if (size >= Math.min(before, shm.databaseBytes())) {
            return false;
        }
        // A process of an earlier release gives back the free end without a note.
        byte[] root = new byte[pageBytes];
        return !database.tryReadPage(RootPage.NUMBER, root) || size < (long) RootPage.pageCount(root) * pageBytes;
    }
}
