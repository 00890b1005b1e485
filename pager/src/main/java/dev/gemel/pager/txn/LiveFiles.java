package dev.gemel.pager.txn;

import dev.gemel.pager.IoMode;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.Synchronous;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.io.RangeLock;
import dev.gemel.pager.page.DatabaseFile;
import dev.gemel.pager.page.FileHeader;
import dev.gemel.pager.shm.Locks;
import dev.gemel.pager.shm.SharedMemory;
import dev.gemel.pager.shm.SharedMemory.Flag;
import dev.gemel.pager.wal.LogFile;
import dev.gemel.pager.wal.Recovery;
import dev.gemel.pager.wal.Regions;
import dev.gemel.pager.wal.WalHeader;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The three files of a read-write process, and its half of the protocol for connecting and disconnecting. */
final class LiveFiles {
    final FileSystem files;
    final DatabaseFile database;
    final LogFile log;
    final SharedMemory shm;

    /** Null if no other program can reach the files. */
    private final @Nullable WriterGuard guard;

    /** The database file and DMS1 outlast the rest, so that the others are deleted under that lock. */
    private final Resources outer;

    private final Resources inner;
    private @Nullable RangeLock connected;

    /** Connects. The first process to do so creates or recovers the database. */
    static LiveFiles connect(String path, PagerOptions options) {
        Resources outer = new Resources();
        Resources inner = new Resources();
        try {
            boolean existed = options.files.exists(path);
            if (options.permissionsOf != null) {
                options.files.createLike(path, options.permissionsOf);
            }
            DataFile file = outer.add(options.files.open(path, true, options.io));
            try (RangeLock dms1 = lockDms1(file, options.busyTimeoutMillis)) {
                try {
                    return new LiveFiles(file, existed, options, outer, inner);
                } catch (RuntimeException | Error e) {
                    inner.closeAfter(e);
                    throw e;
                }
            }
        } catch (RuntimeException | Error e) {
            inner.closeAfter(e);
            outer.closeAfter(e);
            throw e;
        }
    }

    private LiveFiles(DataFile file, boolean existed, PagerOptions options, Resources outer, Resources inner) {
        this.files = options.files;
        this.outer = outer;
        this.inner = inner;
        FileHeader unfinished = HaltedFiles.unfinishedCreation(files, file);
        boolean empty = file.size() == 0;
        // A file of another kind is refused before anything is created beside it.
        FileHeader header = unfinished != null ? unfinished : empty ? newHeader(options) : FileHeader.read(file);
        if (!files.exists(HaltedFiles.shmName(file)) && HaltedFiles.isOpenForWriting(file, true)) {
            throw HaltedFiles.openUnderAnotherName(file);
        }
        DataFile shmFile = openBeside(file, HaltedFiles.shmName(file));
        DataFile logFile = openBeside(file, HaltedFiles.logName(file));
        DatabaseFile pages = new DatabaseFile(file, header);
        LogFile frames = new LogFile(logFile, header.pageBytes());
        if (Locks.isFree(shmFile, Locks.DMS2_READ_WRITE) && Locks.isFree(shmFile, Locks.DMS2_READ_ONLY)) {
            if (HaltedFiles.isOpenForWriting(file, true)) {
                throw HaltedFiles.openUnderAnotherName(file);
            }
            SharedMemory old = SharedMemory.leftIn(shmFile);
            if (old != null && old.is(Flag.LOG_LOST) && !empty && old.isFor(file, logFile)) {
                throw WriterGuard.logLost(logFile, shmFile);
            }
            long syncedAtFailure = old != null && old.is(Flag.SYNC_FAILED) ? old.synced() : -1;
            shm = SharedMemory.create(shmFile);
            if (empty || unfinished != null) {
                create(pages, frames, existed, options.synchronous != Synchronous.OFF);
            } else {
                recover(pages, frames, syncedAtFailure);
            }
            shm.noteFiles(file, logFile);
            HaltedFiles.noteLandmarks(pages, shm);
        } else {
            shm = SharedMemory.join(shmFile);
            WalHeader live = LogFile.newestHeader(logFile);
            if (empty
                    || live == null
                    || !live.database().isSameDatabase(header)
                    || !shm.isFor(file, logFile)
                    || new Landmarks(pages, shm).isOverwritten()) {
                throw HaltedFiles.replacedWhileLive(file);
            }
            shm.readers().evictDead();
            if (Locks.isFree(shmFile, Locks.DMS2_READ_WRITE)) {
                Recovery.catchUp(frames, shm);
            }
        }
        guard = file.isExposed() ? new WriterGuard(pages, frames, shm) : null;
        database = guard == null ? pages : pages.guardedBy(guard);
        log = guard == null ? frames : frames.guardedBy(guard);
        inner.add(Locks.await(file, Locks.IN_USE, true, 0, "another process"));
        inner.add(shm.readers().claim());
        RangeLock named = file.tryLock(Locks.NAMED + shm.readers().own(), 1, false);
        if (named != null) {
            inner.add(named);
        }
        connected = Locks.await(shmFile, Locks.DMS2_READ_WRITE, true, 0, "another process");
    }

    private DataFile openBeside(DataFile file, String name) {
        files.createLike(name, file.name());
        return inner.add(files.open(name, true, IoMode.PREAD));
    }

    private static FileHeader newHeader(PagerOptions options) {
        long id = new SplittableRandom().nextLong() ^ System.nanoTime();
        return new FileHeader(FileHeader.FORMAT, options.pageBytes, options.blockPages, id);
    }

    private void create(DatabaseFile database, LogFile log, boolean existed, boolean sync) {
        // A log without its database was left by someone who deleted the database. An emptied one is damage.
        if (existed && LogFile.hasFrames(log.file())) {
            throw StorageException.corrupt(
                    database.file().name(),
                    "it is truncated to nothing, but its log " + log.file().name()
                            + " is not empty; delete both to start anew");
        }
        WalHeader header = WalHeader.initial(database.header(), HaltedFiles.FIRST_POSITION);
        if (database.file().size() == 0) {
            log.reset(header);
        }
        format(database, log, sync);
        shm.start(header);
    }

    /** The log's header goes first, since it is what shows that torn pages may be written again. */
    private void format(DatabaseFile database, LogFile log, boolean sync) {
        if (sync) {
            log.file().sync();
            files.syncDirectory(log.file().name());
        }
        database.format();
    }

    private void recover(DatabaseFile database, LogFile log, long syncedAtFailure) {
        WalHeader header = HaltedFiles.headerInUse(database, log.file());
        if (header != null) {
            HaltedFiles.recover(database, log, header, shm);
        } else {
            WalHeader fresh = HaltedFiles.freshHeader(database);
            log.reset(fresh);
            shm.start(fresh);
        }
        if (syncedAtFailure >= 0) {
            writeAgain(database, log, syncedAtFailure);
        }
    }

    /**
     * A failed sync can leave data that is readable but marked clean, which no later sync would save. Recovery has just
     * trusted such data, so it is written again. Checkpoints and segments need nothing, as they are redone.
     */
    private void writeAgain(DatabaseFile database, LogFile log, long synced) {
        Regions regions = shm.readHeader().regions();
        log.writeAgain(regions, Math.max(synced, shm.checkpointed()));
        if (regions.end() == HaltedFiles.FIRST_POSITION) {
            format(database, log, true);
        }
    }

    /** Begins to disconnect, and returns whether this is the last read-write process. Nobody can connect meanwhile. */
    boolean leave() {
        outer.add(lockDms1(database.file(), 0));
        dropConnectedLock();
        shm.readers().evictDead();
        return Locks.isFree(shm.file(), Locks.DMS2_READ_WRITE);
    }

    /** After {@link #leave} has said that this is the last. */
    WriterGuard.Ending ending() {
        if (guard != null) {
            return guard.ending();
        }
        return shm.is(Flag.SYNC_FAILED) ? WriterGuard.Ending.KEEP_LOG : WriterGuard.Ending.EMPTY_LOG;
    }

    /** Whether the log and the database file have been parted, so that what only the log holds would not be recovered. */
    boolean isLogStranded() {
        return guard != null && !(log.file().isStillNamed() && database.file().isStillNamed());
    }

    boolean hasReadOnlyClients() {
        return !Locks.isFree(shm.file(), Locks.DMS2_READ_ONLY);
    }

    /** After {@link #leave}, once nothing in the log is needed. A name that leads to another file is left alone. */
    void deleteLog() {
        boolean ownLog = log.file().isStillNamed();
        boolean ownShm = shm.file().isStillNamed();
        inner.close();
        if (ownLog) {
            deleteOrEmpty(log.file().name());
        }
        try {
            if (ownShm) {
                files.delete(shm.file().name());
            }
        } catch (StorageException e) {
            // It holds nothing of value.
        }
    }

    /** Windows cannot delete a file that another program has open. An empty log means the same as none. */
    private void deleteOrEmpty(String name) {
        try {
            files.delete(name);
        } catch (StorageException notDeleted) {
            try (DataFile left = files.open(name, true, IoMode.PREAD)) {
                left.truncate(0);
                left.sync();
            } catch (StorageException e) {
                // The next process recovers the log, and finds nothing new in it.
            }
        }
    }

    void close() {
        try (outer;
                inner) {
            dropConnectedLock();
        }
    }

    private void dropConnectedLock() {
        RangeLock lock = connected;
        connected = null;
        if (lock != null) {
            lock.close();
        }
    }

    private static RangeLock lockDms1(DataFile file, long timeoutMillis) {
        return Locks.await(
                file,
                Locks.DMS1,
                false,
                Math.max(timeoutMillis, Client.CONNECT_MILLIS),
                "another process to connect or close");
    }
}
