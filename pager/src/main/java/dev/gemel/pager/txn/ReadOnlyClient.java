package dev.gemel.pager.txn;

import dev.gemel.pager.IoMode;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.io.MemoryFileSystem;
import dev.gemel.pager.io.RangeLock;
import dev.gemel.pager.page.DatabaseFile;
import dev.gemel.pager.page.FileHeader;
import dev.gemel.pager.shm.Locks;
import dev.gemel.pager.shm.ReaderSlots;
import dev.gemel.pager.shm.SharedMemory;
import dev.gemel.pager.wal.LogFile;
import dev.gemel.pager.wal.WalHeader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A process that creates no file, writes nothing and takes only shared locks.
 *
 * <p>While the database is halted it recovers the log into a private index, and each transaction holds a lock that
 * keeps checkpoints away. Once it finds the database live it connects for good, and each transaction holds a mark.
 */
final class ReadOnlyClient implements Client {
    private static final int MAX_MARK_ATTEMPTS = 10_000;

    private final FileSystem files;
    private final DataFile file;
    private final long timeoutMillis;
    private final Resources resources = new Resources();
    private final DatabaseFile database;
    private final Snapshots snapshots;

    // Guarded by this.
    private @Nullable View view;
    private final Resources superseded = new Resources();
    private int pins;

    /** A log and its index. A halted one has a {@code signature}, which changes if anyone commits or checkpoints. */
    private record View(
            LogFile log, SharedMemory shm, @Nullable List<Long> signature, Resources resources) {}

    ReadOnlyClient(String path, PagerOptions options) {
        files = options.files;
        timeoutMillis = Math.max(options.busyTimeoutMillis, CONNECT_MILLIS);
        try {
            file = resources.add(files.open(path, false, options.io));
            try (RangeLock dms1 = lockDms1()) {
                if (file.size() == 0) {
                    throw new StorageException(
                            StorageException.Kind.CANNOT_OPEN,
                            "unable to open database file " + path + ": it is empty, and read_only cannot create it");
                }
                database = new DatabaseFile(file, FileHeader.read(file));
                View first = look();
                snapshots = new Snapshots(database, new Snapshot(first.log, first.shm, null));
            }
        } catch (RuntimeException | Error e) {
            abandon(e);
            throw e;
        }
    }

    @Override
    public Snapshots snapshots() {
        return snapshots;
    }

    @Override
    public synchronized void pin(Pin pin) {
        View current = view;
        RangeLock lock = null;
        try {
            if (current == null || current.signature != null) {
                try (RangeLock dms1 = lockDms1()) {
                    current = look();
                    if (current.signature != null) {
                        lock = Locks.await(file, Locks.HALTED_READER, true, timeoutMillis, "a checkpoint");
                    }
                }
            }
            if (lock == null) {
                lock = lockMark(current.shm);
            }
            synchronized (snapshots) {
                pin.snapshot = snapshots.refresh(current.log, current.shm);
            }
        } catch (RuntimeException e) {
            if (lock != null) {
                lock.close();
            }
            throw e;
        }
        pin.lock = lock;
        pins++;
    }

    @Override
    public synchronized void unpin(Pin pin) {
        RangeLock lock = pin.lock;
        pin.lock = null;
        pins--;
        if (lock != null) {
            lock.close();
        }
        if (pins == 0) {
            superseded.close();
        }
    }

    private RangeLock lockDms1() {
        return Locks.await(file, Locks.DMS1, true, timeoutMillis, "another process to connect or close");
    }

    private RangeLock lockMark(SharedMemory shm) {
        for (int attempt = 0; attempt < MAX_MARK_ATTEMPTS; attempt++) {
            RangeLock lock = shm.readers().lockMark();
            if (lock != null) {
                return lock;
            }
            Locks.pause(attempt);
        }
        throw Locks.busy(file.name(), "a reader's mark", timeoutMillis);
    }

    /** Brings {@link #view} up to date. The caller holds DMS1. */
    private View look() {
        Resources opened = new Resources();
        try {
            View next = connect(opened);
            if (next == null) {
                opened.close();
                next = recover(opened);
            }
            if (next.resources == opened) {
                dropView();
                view = next;
            } else {
                opened.close();
            }
            return next;
        } catch (RuntimeException | Error e) {
            opened.closeAfter(e);
            throw e;
        }
    }

    private @Nullable View connect(Resources opened) {
        if (!files.exists(HaltedFiles.shmName(file))) {
            return null;
        }
        DataFile shmFile = opened.add(files.open(HaltedFiles.shmName(file), false, IoMode.PREAD));
        if (!ReaderSlots.isLive(shmFile)) {
            return null;
        }
        opened.add(Locks.await(shmFile, Locks.DMS2_READ_ONLY, true, timeoutMillis, "another process"));
        DataFile logFile = opened.add(files.open(HaltedFiles.logName(file), false, IoMode.PREAD));
        HaltedFiles.headerInUse(database, logFile);
        return new View(new LogFile(logFile, database.header().pageBytes()), SharedMemory.join(shmFile), null, opened);
    }

    private View recover(Resources opened) {
        FileSystem heap = new MemoryFileSystem();
        String name = HaltedFiles.logName(file);
        DataFile logFile = files.exists(name) ? opened.add(files.open(name, false, IoMode.PREAD)) : heap.temporary();
        LogFile log = new LogFile(logFile, database.header().pageBytes());
        WalHeader header = HaltedFiles.headerInUse(database, logFile);
        View old = view;
        if (old != null && signature(log, header, old.shm).equals(old.signature)) {
            return old;
        }
        SharedMemory shm = SharedMemory.create(heap.temporary());
        if (header == null) {
            shm.start(HaltedFiles.freshHeader(database));
        } else {
            HaltedFiles.recover(database, log, header, shm);
        }
        return new View(log, shm, signature(log, header, shm), opened);
    }

    /** A commit writes the slot after the last frame, a checkpoint the log's header, and a close the root page. */
    private List<Long> signature(LogFile log, @Nullable WalHeader header, SharedMemory index) {
        long root = HaltedFiles.rootPosition(database);
        if (header == null) {
            return List.of(root);
        }
        var regions = index.readHeader().regions();
        return List.of(root, header.base(), header.version(), (long) log.fingerprint(regions.slotOf(regions.end())));
    }

    private void dropView() {
        if (view != null) {
            superseded.add(view.resources);
            view = null;
        }
    }

    @Override
    public synchronized void abandon(Throwable failure) {
        dropView();
        superseded.closeAfter(failure);
        resources.closeAfter(failure);
    }

    @Override
    public synchronized void disconnect(Attachment attachment) {
        try (resources;
                superseded) {
            dropView();
            attachment.stop();
        }
    }
}
