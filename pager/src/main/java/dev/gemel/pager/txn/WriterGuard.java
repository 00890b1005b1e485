package dev.gemel.pager.txn;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.page.DatabaseFile;
import dev.gemel.pager.page.FileGuard;
import dev.gemel.pager.shm.SharedMemory;
import dev.gemel.pager.shm.SharedMemory.Flag;
import dev.gemel.pager.wal.LogFile;
import dev.gemel.pager.wal.Regions;

/**
 * Keeps a read-write process from harm when another program moves, deletes or changes its files.
 *
 * <p>Once a name leads elsewhere, users' commits are refused. Checkpoints and flushes go on, since they save the earlier
 * commits into the file that was opened. They stop too if that file has other content now, or if the shm file is gone
 * from beside the log, which the next process to connect will then recover.
 */
final class WriterGuard implements FileGuard {
    /** A look takes ten system calls, which is as long as many commits that wait for no sync. */
    private static final long INTERVAL_NANOS = 50_000_000;

    /** Beside a commit of this many frames a look costs little. */
    private static final int LARGE_COMMIT_FRAMES = 64;

    /** What can be done with the log when the last process closes. */
    enum Ending {
        /** Move all of it into the database file, and delete it. */
        EMPTY_LOG,
        /** Leave it to the next process. */
        KEEP_LOG,
        /** It belongs to content that someone has replaced, and would only spoil the new one. */
        DROP_LOG
    }

    private final DataFile database;
    private final LogFile log;
    private final SharedMemory shm;
    private final Landmarks landmarks;

    /** A lost update of these only costs another look. */
    private long writesClearedUntilNanos = System.nanoTime();

    private long commitsClearedUntilNanos = writesClearedUntilNanos;
    private volatile boolean lookAtNextCommit;

    // Guarded by WRITER.
    private long endAtLastCommit;

    /** The newest frame at the last look; later writes may have hidden a cut before them. */
    private long seenFrame = -1;

    /** Neither {@code database} nor {@code log} has a guard. */
    WriterGuard(DatabaseFile database, LogFile log, SharedMemory shm) {
        this.database = database.file();
        this.log = log;
        this.shm = shm;
        this.landmarks = new Landmarks(database, shm);
    }

    @Override
    public void afterRead(long position) {
        landmarks.requireSameContent();
    }

    @Override
    public void beforeDatabaseWrite() {
        beforeLogWrite();
        requireOwnFiles();
        landmarks.requireSameContent();
    }

    @Override
    public void beforeLogWrite() {
        if (shm.is(Flag.LOG_LOST)) {
            throw logLost(log.file(), shm.file());
        }
    }

    private void requireOwnFiles() {
        long now = System.nanoTime();
        if (now - writesClearedUntilNanos >= 0) {
            if (hasLostOnlyShm()) {
                throw misplaced(shm.file());
            }
            requireContent();
            writesClearedUntilNanos = now + INTERVAL_NANOS;
        }
    }

    /** Beside a sync a few system calls cost little, so the next commit always looks at what it depends on. */
    @Override
    public void afterDurableCommit() {
        lookAtNextCommit = true;
    }

    @Override
    public void beforeCommit(boolean byUser) {
        if (!byUser) {
            requireOwnFiles();
            return;
        }
        long now = System.nanoTime();
        long end = shm.endHint();
        if (now - commitsClearedUntilNanos >= 0) {
            requireNamed(database);
            requireNamed(log.file());
            requireNamed(shm.file());
            requireContent();
            requireWholeLog();
            commitsClearedUntilNanos = now + INTERVAL_NANOS;
        } else if (lookAtNextCommit || end - endAtLastCommit >= LARGE_COMMIT_FRAMES) {
            requireNamed(database);
            if (!log.file().seemsStillNamed()) {
                throw misplaced(log.file());
            }
            requireContent();
            // This commit would write past a cut and so hide it.
            if (!lookAtNextCommit || !holds(shm.readHeader().regions(), end - 1, shm.firstRecover())) {
                requireWholeLog();
            }
        }
        if (lookAtNextCommit) {
            lookAtNextCommit = false;
        }
        endAtLastCommit = end;
    }

    private void requireWholeLog() {
        if (!isLogWhole()) {
            throw shm.is(Flag.LOG_LOST) ? logLost(log.file(), shm.file()) : changed(log.file());
        }
    }

    /** For the last process as it closes. It throws if commits were destroyed. */
    Ending ending() {
        if (shm.is(Flag.SYNC_FAILED) || hasLostOnlyShm()) {
            return Ending.KEEP_LOG;
        }
        if (landmarks.isOverwritten()) {
            return Ending.DROP_LOG;
        }
        boolean whole = isLogWhole();
        if (shm.is(Flag.LOG_LOST)) {
            throw logLost(log.file(), shm.file());
        }
        return whole && !landmarks.isTruncated() ? Ending.EMPTY_LOG : Ending.KEEP_LOG;
    }

    private boolean hasLostOnlyShm() {
        return !shm.file().isStillNamed() && log.file().isStillNamed();
    }

    private void requireContent() {
        if (landmarks.isOverwritten() || landmarks.isTruncated()) {
            throw changed(database);
        }
    }

    /** Looks at the header and at the last frame of each region. Nobody may be writing frames. */
    private boolean isLogWhole() {
        Regions regions = shm.readHeader().regions();
        long newest = regions.end() - 1;
        long needed = shm.firstRecover();
        boolean whole = log.beginsWithHeader()
                && holds(regions, newest, needed)
                && (regions.cStart() == regions.end() || holds(regions, regions.cStart() - 1, needed))
                && (regions.bStart() == regions.cStart() || holds(regions, regions.bStart() - 1, needed))
                && (seenFrame == newest || holds(regions, seenFrame, needed));
        if (whole) {
            seenFrame = newest;
        } else if (needed <= newest) {
            shm.set(Flag.LOG_LOST, true);
        }
        return whole;
    }

    private boolean holds(Regions regions, long position, long needed) {
        return position < needed || log.holds(position, regions.slotOf(position));
    }

    private static void requireNamed(DataFile file) {
        if (!file.isStillNamed()) {
            throw misplaced(file);
        }
    }

    private static StorageException misplaced(DataFile file) {
        return refusal(file, "deleted, moved or replaced");
    }

    private static StorageException changed(DataFile file) {
        return refusal(file, "truncated or overwritten");
    }

    private static StorageException refusal(DataFile file, String event) {
        return new StorageException(
                StorageException.Kind.IO,
                "disk I/O error: " + file.name() + " was " + event + " while in use, so the database takes no more"
                        + " writes; close all connections and open it again");
    }

    static StorageException logLost(DataFile log, DataFile shm) {
        return StorageException.corrupt(
                log.name(),
                "it was truncated or overwritten while in use, which destroyed commits; to open what is left, close"
                        + " all connections and delete " + shm.name());
    }
}
