package dev.gemel.pager.wal;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.shm.SharedMemory;
import dev.gemel.pager.shm.SharedMemory.Flag;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Every sync of a live database. They are skipped until a connection of some process asks for more than
 * {@code synchronous=OFF}.
 *
 * <p>After a failed sync the system may have dropped the data and may report success the next time. So a failure
 * latches, for all processes, until the database is recovered.
 */
public final class Syncs {
    private final FileSystem files;
    private final DataFile database;
    private final DataFile log;
    private final SharedMemory shm;

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition finished = lock.newCondition();

    // Guarded by lock.
    private boolean syncing;
    private long durableEnd;

    public Syncs(FileSystem files, DataFile database, DataFile log, SharedMemory shm) {
        this.files = files;
        this.database = database;
        this.log = log;
        this.shm = shm;
    }

    /**
     * Called before the first change after recovery. It makes the files' names and headers durable: they may be new, or
     * a killed process may have written a log header that recovery then trusted.
     */
    public void prepareLog() {
        requireHealthy();
        if (shm.is(Flag.SYNCS_WANTED) && !shm.is(Flag.LOG_PREPARED)) {
            sync(database);
            sync(log);
            files.syncDirectory(log.name());
            shm.set(Flag.LOG_PREPARED, true);
        }
    }

    public void sync(DataFile file) {
        requireHealthy();
        if (!shm.is(Flag.SYNCS_WANTED)) {
            return;
        }
        try {
            file.sync();
        } catch (StorageException e) {
            shm.set(Flag.SYNC_FAILED, true);
            throw e;
        }
    }

    /** Syncs the log now. All frames before {@code end} have been written. */
    void syncLogThrough(long end) {
        boolean real = shm.is(Flag.SYNCS_WANTED);
        sync(log);
        if (real) {
            shm.noteSynced(end);
        }
    }

    /** Returns once the frames before {@code end} are durable. Commits that wait together share one sync. */
    @CompiledAlone
    public void awaitDurable(long end) {
        if (shm.synced() >= end) {
            return;
        }
        lock.lock();
        try {
            while (durableEnd < end) {
                if (syncing) {
                    finished.awaitUninterruptibly();
                } else {
                    lead();
                }
            }
        } finally {
            lock.unlock();
        }
    }

    private void lead() {
        syncing = true;
        long reached = 0;
        lock.unlock();
        try {
            long end = shm.readHeader().end();
            syncLogThrough(end);
            reached = end;
        } finally {
            lock.lock();
            durableEnd = Math.max(durableEnd, reached);
            syncing = false;
            finished.signalAll();
        }
    }

    public void requireHealthy() {
        if (shm.is(Flag.SYNC_FAILED)) {
            throw new StorageException(
                    StorageException.Kind.IO,
                    "disk I/O error: a sync failed earlier, so " + log.name()
                            + " takes no more writes; close all connections and open the database again");
        }
    }
}
