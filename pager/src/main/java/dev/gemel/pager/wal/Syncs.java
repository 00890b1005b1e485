package dev.gemel.pager.wal;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.io.Mutex;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.page.FileGuard;
import dev.gemel.pager.shm.SharedMemory;
import dev.gemel.pager.shm.SharedMemory.Flag;
import java.util.concurrent.locks.Condition;
import java.util.function.BooleanSupplier;

/**
 * Every sync of a live database. They are skipped until a connection of some process asks for more than
 * {@code synchronous=OFF}.
 *
 * <p>After a failed sync the system may have dropped the data and may report success the next time. So a failure
 * latches, for all processes, until the database is recovered.
 */
public final class Syncs {
    private static final long MAX_DELAY_NANOS = 2_000_000;

    private final FileSystem files;
    private final DataFile database;
    private final DataFile log;
    private final SharedMemory shm;
    private final FileGuard guard;

    private final Mutex lock = new Mutex();
    private final Condition finished = lock.newCondition();

    private final Mutex logSync = new Mutex();
    private final Mutex databaseSync = new Mutex();

    // Guarded by lock.
    private boolean syncing;
    private long durableEnd;

    /** A running mean. */
    private long syncNanos;

    public Syncs(FileSystem files, DataFile database, LogFile log, SharedMemory shm) {
        this.files = files;
        this.database = database;
        this.log = log.file();
        this.guard = log.guard;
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

    /**
     * Linux reports a lost write once for each open file, to whichever sync comes first, and a sync beside that one
     * succeeds. So a file's syncs take turns, and a failure is latched before the next begins.
     */
    public void sync(DataFile file) {
        Mutex turn = file.equals(log) ? logSync : databaseSync;
        turn.lock();
        try {
            requireHealthy();
            if (shm.is(Flag.SYNCS_WANTED)) {
                syncOrLatch(file);
            }
        } finally {
            turn.unlock();
        }
    }

    private void syncOrLatch(DataFile file) {
        try {
            file.sync();
        } catch (RuntimeException | Error e) {
            shm.set(Flag.SYNC_FAILED, true);
            throw e;
        }
        // Another process may have been told of the loss meanwhile.
        requireHealthy();
    }

    /** Syncs the log now. All frames before {@code end} have been written. */
    void syncLogThrough(long end) {
        boolean real = shm.is(Flag.SYNCS_WANTED);
        sync(log);
        if (real) {
            shm.noteSynced(end);
        }
    }

    /**
     * Returns once the frames before {@code end} are durable. Commits that wait together share one sync. A sync that began
     * at once would take the processor from the next writer, and so serve one or two of a long queue. So while
     * {@code writersFollow}, it is left to the last of them, for about as long as two syncs take.
     */
    @CompiledAlone
    public void awaitDurable(long end, BooleanSupplier writersFollow) {
        guard.afterDurableCommit();
        if (shm.synced() >= end) {
            return;
        }
        boolean interrupted = false;
        lock.lock();
        try {
            long latest = System.nanoTime() + Math.min(2 * syncNanos, MAX_DELAY_NANOS);
            while (durableEnd < end) {
                long left = latest - System.nanoTime();
                if (syncing) {
                    finished.awaitUninterruptibly();
                } else if (left > 0 && !interrupted && writersFollow.getAsBoolean()) {
                    try {
                        finished.awaitNanos(left);
                    } catch (InterruptedException e) {
                        interrupted = true;
                    }
                } else {
                    lead();
                }
            }
        } finally {
            lock.unlock();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void lead() {
        syncing = true;
        long reached = 0;
        long start = System.nanoTime();
        lock.unlock();
        try {
            long end = shm.readHeader().end();
            syncLogThrough(end);
            reached = end;
        } finally {
            lock.lock();
            durableEnd = Math.max(durableEnd, reached);
            syncNanos += (System.nanoTime() - start - syncNanos) / 8;
            syncing = false;
            finished.signalAll();
        }
    }

    /** Latches as a failed sync does, for a commit that stopped half-way. It allocates nothing. */
    public void refuseWrites() {
        shm.set(Flag.COMMIT_FAILED, true);
        shm.set(Flag.SYNC_FAILED, true);
    }

    public void requireHealthy() {
        if (shm.is(Flag.SYNC_FAILED)) {
            throw new StorageException(
                    StorageException.Kind.IO,
                    "disk I/O error: " + (shm.is(Flag.COMMIT_FAILED) ? "a commit failed half-way" : "a sync failed")
                            + " earlier, so " + log.name()
                            + " takes no more writes; close all connections and open the database again");
        }
    }
}
