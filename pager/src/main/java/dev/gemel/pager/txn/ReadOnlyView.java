package dev.gemel.pager.txn;

import dev.gemel.pager.IoMode;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.io.MemoryFileSystem;
import dev.gemel.pager.page.DatabaseFile;
import dev.gemel.pager.shm.Locks;
import dev.gemel.pager.shm.ReaderSlots;
import dev.gemel.pager.shm.SharedMemory;
import dev.gemel.pager.wal.LogFile;
import dev.gemel.pager.wal.Regions;
import dev.gemel.pager.wal.WalHeader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A log and its index, as a read-only client has them: a live database's own, or a halted one's, privately recovered. */
final class ReadOnlyView implements AutoCloseable {
    final LogFile log;
    final SharedMemory shm;
    final Landmarks landmarks;
    private final FileSystem files;
    private final DatabaseFile database;
    private final Resources resources;

    /** Null if live. It changes if anyone commits or checkpoints. */
    private final @Nullable List<Long> signature;

    private ReadOnlyView(
            FileSystem files, DatabaseFile database, LogFile log, SharedMemory shm, boolean halted, Resources opened) {
        this.files = files;
        this.database = database;
        this.log = log;
        this.shm = shm;
        this.landmarks = new Landmarks(database, shm);
        this.resources = opened;
        this.signature = halted ? signature() : null;
    }

    /** Returns {@code old} if it is halted and nothing has changed. The caller holds DMS1. */
    static ReadOnlyView of(FileSystem files, DatabaseFile database, @Nullable ReadOnlyView old) {
        Resources opened = new Resources();
        try {
            ReadOnlyView live = connect(files, database, opened);
            if (live != null) {
                return live;
            }
            opened.close();
            if (HaltedFiles.isOpenForWriting(database.file(), false)) {
                throw HaltedFiles.openUnderAnotherName(database.file());
            }
            return old != null && old.isHalted() && old.hasCurrentLog() && old.isUnchanged()
                    ? old
                    : recover(files, database, opened);
        } catch (RuntimeException | Error e) {
            opened.closeAfter(e);
            throw e;
        }
    }

    private static @Nullable ReadOnlyView connect(FileSystem files, DatabaseFile database, Resources opened) {
        DataFile file = database.file();
        if (!files.exists(HaltedFiles.shmName(file))) {
            return null;
        }
        DataFile shmFile = opened.add(files.open(HaltedFiles.shmName(file), false, IoMode.PREAD));
        if (!ReaderSlots.isLive(shmFile)) {
            return null;
        }
        opened.add(Locks.await(shmFile, Locks.DMS2_READ_ONLY, true, Client.CONNECT_MILLIS, "another process"));
        DataFile logFile = opened.add(files.open(HaltedFiles.logName(file), false, IoMode.PREAD));
        HaltedFiles.headerInUse(database, logFile);
        SharedMemory shm = SharedMemory.join(shmFile);
        if (!shm.isFor(file, logFile)) {
            throw HaltedFiles.replacedWhileLive(file);
        }
        return new ReadOnlyView(
                files, database, new LogFile(logFile, database.header().pageBytes()), shm, false, opened);
    }

    private static ReadOnlyView recover(FileSystem files, DatabaseFile database, Resources opened) {
        FileSystem heap = new MemoryFileSystem();
        String name = HaltedFiles.logName(database.file());
        DataFile logFile = files.exists(name) ? opened.add(files.open(name, false, IoMode.PREAD)) : heap.temporary();
        LogFile log = new LogFile(logFile, database.header().pageBytes());
        WalHeader header = HaltedFiles.headerInUse(database, logFile);
        SharedMemory shm = SharedMemory.create(heap.temporary());
        if (header == null) {
            shm.start(HaltedFiles.freshHeader(database));
        } else {
            HaltedFiles.recover(database, log, header, shm);
        }
        HaltedFiles.noteLandmarks(database, shm);
        return new ReadOnlyView(files, database, log, shm, true, opened);
    }

    boolean isHalted() {
        return signature != null;
    }

    /** Of a live view: whether the writers have left this shm file for another, which they do only if locks were lost. */
    boolean isDeserted() {
        return shm.isLost() || (!shm.file().isStillNamed() && !ReaderSlots.isLive(shm.file()));
    }

    /** Of a halted view: whether the files that it has open are as they were. */
    boolean isUnchanged() {
        return signature().equals(signature);
    }

    /** Whether the log's name leads to this view's log, or to none if it has none. */
    private boolean hasCurrentLog() {
        String name = HaltedFiles.logName(database.file());
        return log.file().name().equals(name) ? log.file().isStillNamed() : !files.exists(name);
    }

    /** Whether a checkpoint may have passed a snapshot of this view that ends there, in spite of its lock. */
    boolean mayBeOvertaken(long end) {
        return isHalted()
                ? !hasCurrentLog() || !isUnchanged()
                : isDeserted() || !shm.readers().isMarked(end);
    }

    /** A commit writes the slot after the last frame, a checkpoint the log's header, and a close the root page. */
    private List<Long> signature() {
        long root = HaltedFiles.rootPosition(database);
        WalHeader header = HaltedFiles.headerInUse(database, log.file());
        if (header == null) {
            return List.of(root);
        }
        Regions regions = shm.readHeader().regions();
        return List.of(root, header.base(), header.version(), (long) log.fingerprint(regions.slotOf(regions.end())));
    }

    @Override
    public void close() {
        resources.close();
    }
}
