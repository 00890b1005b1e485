package dev.gemel.pager.txn;

import dev.gemel.pager.IoMode;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.Synchronous;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.io.RangeLock;
import dev.gemel.pager.page.DatabaseFile;
import dev.gemel.pager.page.FileHeader;
import dev.gemel.pager.shm.Locks;
import dev.gemel.pager.shm.SharedMemory;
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
        boolean inUse = !Locks.isFree(file, Locks.IN_USE);
        if (inUse && !files.exists(HaltedFiles.shmName(file))) {
            throw openUnderAnotherName(file);
        }
        DataFile shmFile = inner.add(files.open(HaltedFiles.shmName(file), true, IoMode.PREAD));
        DataFile logFile = inner.add(files.open(HaltedFiles.logName(file), true, IoMode.PREAD));
        database = new DatabaseFile(file, header);
        log = new LogFile(logFile, header.pageBytes());
        if (Locks.isFree(shmFile, Locks.DMS2_READ_WRITE) && Locks.isFree(shmFile, Locks.DMS2_READ_ONLY)) {
            if (inUse) {
                throw openUnderAnotherName(file);
            }
            long syncedAtFailure = SharedMemory.syncedAtFailure(shmFile);
            shm = SharedMemory.create(shmFile);
            if (empty || unfinished != null) {
                create(existed, options.synchronous != Synchronous.OFF);
            } else {
                recover();
                if (syncedAtFailure >= 0) {
                    writeAgain(syncedAtFailure);
                }
            }
        } else {
            shm = SharedMemory.join(shmFile);
            WalHeader live = LogFile.newestHeader(logFile);
            if (empty || live == null || !live.database().isSameDatabase(header)) {
                throw new StorageException(
                        Kind.CANNOT_OPEN,
                        "unable to open database file " + file.name()
                                + ": it or its log was deleted or replaced while another connection has it open");
            }
            if (Locks.isFree(shmFile, Locks.DMS2_READ_WRITE)) {
                Recovery.catchUp(log, shm);
            }
        }
        inner.add(Locks.await(file, Locks.IN_USE, true, 0, "another process"));
        inner.add(shm.readers().claim());
        connected = Locks.await(shmFile, Locks.DMS2_READ_WRITE, true, 0, "another process");
    }

    private static FileHeader newHeader(PagerOptions options) {
        long id = new SplittableRandom().nextLong() ^ System.nanoTime();
        return new FileHeader(options.pageBytes, options.blockPages, id);
    }

    private void create(boolean existed, boolean sync) {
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
        format(sync);
        shm.start(header);
    }

    /** The log's header goes first, since it is what shows that torn pages may be written again. */
    private void format(boolean sync) {
        if (sync) {
            log.file().sync();
            files.syncDirectory(log.file().name());
        }
        database.format();
    }

    private void recover() {
        WalHeader header = HaltedFiles.headerInUse(database, log.file());
        if (header != null) {
            HaltedFiles.recover(database, log, header, shm);
        } else {
            WalHeader fresh = HaltedFiles.freshHeader(database);
            log.reset(fresh);
            shm.start(fresh);
        }
    }

    /**
     * A failed sync can leave data that is readable but marked clean, which no later sync would save. Recovery has just
     * trusted such data, so it is written again. Checkpoints and segments need nothing, as they are redone.
     */
    private void writeAgain(long synced) {
        Regions regions = shm.readHeader().regions();
        log.writeAgain(regions, Math.max(synced, shm.checkpointed()));
        if (regions.end() == HaltedFiles.FIRST_POSITION) {
            format(true);
        }
    }

    /** Begins to disconnect, and returns whether this is the last read-write process. Nobody can connect meanwhile. */
    boolean leave() {
        outer.add(lockDms1(database.file(), 0));
        dropConnectedLock();
        return Locks.isFree(shm.file(), Locks.DMS2_READ_WRITE);
    }

    boolean hasReadOnlyClients() {
        return !Locks.isFree(shm.file(), Locks.DMS2_READ_ONLY);
    }

    /** After {@link #leave}, once the database file holds everything. */
    void deleteLog() {
        boolean ours = log.file().isStillNamed();
        inner.close();
        if (ours) {
            files.delete(log.file().name());
            try {
                files.delete(shm.file().name());
            } catch (StorageException e) {
                // Windows cannot delete a file that is still mapped. It holds nothing of value.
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

    private static StorageException openUnderAnotherName(DataFile file) {
        return new StorageException(
                Kind.CANNOT_OPEN,
                "unable to open database file " + file.name() + ": another process has it open under another name, or"
                        + " its -shm file was deleted while in use");
    }
}
