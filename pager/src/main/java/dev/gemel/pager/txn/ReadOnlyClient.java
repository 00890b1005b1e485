package dev.gemel.pager.txn;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.io.Mutex;
import dev.gemel.pager.io.RangeLock;
import dev.gemel.pager.page.DatabaseFile;
import dev.gemel.pager.page.FileGuard;
import dev.gemel.pager.page.FileHeader;
import dev.gemel.pager.shm.Locks;
import dev.gemel.pager.shm.SharedMemory;
import java.util.ArrayList;
import java.util.List;

/**
 * A process that creates no file, writes nothing and takes only shared locks.
 *
 * <p>While the database is halted it recovers the log into a private index, and each transaction holds a lock that
 * keeps checkpoints away. Once it finds the database live it connects for good, and each transaction holds a mark.
 *
 * <p>Other code in the process drops such a lock by just closing the file, as {@code Files.copy} does, and nothing
 * tells of that. But a page that a checkpoint wrote shows it by its position, and a segment by failing its checksum.
 */
final class ReadOnlyClient implements Client, FileGuard {
    private static final int MAX_MARK_ATTEMPTS = 10_000;

    /** How often a connected client makes sure that the writers still use its shm file. */
    private static final long LOOK_INTERVAL_NANOS = 50_000_000;

    private record Reader(Pin pin, ReadOnlyView view, long end) {}

    private final FileSystem files;
    private final DataFile file;
    private final long timeoutMillis;
    private final Resources resources = new Resources();
    private final DatabaseFile database;
    private final Snapshots snapshots;
    private final Mutex lock = new Mutex();

    // Changed under lock.
    private volatile ReadOnlyView view;
    private volatile long oldestEnd = Long.MAX_VALUE;
    private final Resources superseded = new Resources();
    private long lookedAtNanos = System.nanoTime();

    /** Oldest first. */
    private final List<Reader> readers = new ArrayList<>();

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
                view = ReadOnlyView.of(files, database, null);
                snapshots = new Snapshots(
                        file.isExposed() ? database.guardedBy(this) : database, new Snapshot(view.log, view.shm, null));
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
    public void pin(Pin pin) {
        RangeLock held = null;
        lock.lock();
        try {
            if (view.isHalted() || isTimeToReconnect()) {
                try (RangeLock dms1 = lockDms1()) {
                    look();
                    if (view.isHalted()) {
                        held = Locks.await(file, Locks.HALTED_READER, true, timeoutMillis, "a checkpoint");
                    }
                }
            }
            if (held == null) {
                held = lockMark(view.shm);
            }
            pin.snapshot = snapshots.refresh(view.log, view.shm);
            readers.add(new Reader(pin, view, pin.snapshot.end));
            oldestEnd = readers.get(0).end;
            pin.lock = held;
        } catch (RuntimeException | Error e) {
            if (held != null) {
                held.close();
            }
            throw e;
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void unpin(Pin pin) {
        lock.lock();
        try (RangeLock held = pin.lock) {
            pin.lock = null;
            for (int i = readers.size() - 1; i >= 0; i--) {
                if (readers.get(i).pin.equals(pin)) {
                    readers.remove(i);
                }
            }
            oldestEnd = readers.isEmpty() ? Long.MAX_VALUE : readers.get(0).end;
        } finally {
            try {
                if (readers.isEmpty()) {
                    superseded.close();
                }
            } finally {
                lock.unlock();
            }
        }
    }

    private boolean isTimeToReconnect() {
        long now = System.nanoTime();
        if (now - lookedAtNanos < LOOK_INTERVAL_NANOS && !view.shm.isLost()) {
            return false;
        }
        if (view.isDeserted() && file.isStillNamed()) {
            return true;
        }
        lookedAtNanos = now;
        return false;
    }

    private RangeLock lockDms1() {
        return Locks.await(file, Locks.DMS1, true, timeoutMillis, "another process to connect or close");
    }

    private RangeLock lockMark(SharedMemory shm) {
        for (int attempt = 0; attempt < MAX_MARK_ATTEMPTS; attempt++) {
            RangeLock mark = shm.readers().lockMark();
            if (mark != null) {
                return mark;
            }
            Locks.pause(attempt);
        }
        throw Locks.busy(file.name(), "a reader's mark", timeoutMillis);
    }

    /** Brings {@link #view} up to date. The caller holds DMS1. */
    private void look() {
        if (database.header().isContradictedBy(file)) {
            throw replaced();
        }
        if (!file.isStillNamed()) {
            // Any log at the old name is now another file's.
            if (!view.isUnchanged()) {
                throw replaced();
            }
            return;
        }
        ReadOnlyView next = ReadOnlyView.of(files, database, view);
        if (!next.equals(view)) {
            if (next.shm.endHint() < snapshots.newest().end) {
                next.close();
                throw replaced();
            }
            superseded.add(view);
            view = next;
        }
    }

    private StorageException replaced() {
        return new StorageException(
                StorageException.Kind.IO,
                "disk I/O error: " + file.name() + " or its log was moved, deleted or overwritten while in use; close"
                        + " all connections and open the database again");
    }

    @Override
    public void afterRead(long position) {
        if (position >= oldestEnd) {
            requireNotOvertaken(position);
        }
        try {
            view.landmarks.requireSameContent();
        } catch (StorageException e) {
            requireNotOvertaken(DAMAGED);
            throw e;
        }
    }

    /** A late position alone proves nothing: a file that was copied without its log may hold such pages. */
    private void requireNotOvertaken(long position) {
        lock.lock();
        try {
            for (Reader reader : readers) {
                if (reader.end <= position && reader.view.mayBeOvertaken(reader.end)) {
                    throw new StorageException(
                            StorageException.Kind.CONFLICT,
                            "database is locked: " + file.name() + " has changed under a read-only transaction; run it"
                                    + " again. Its lock is dropped when other code in this process opens the files, as"
                                    + " to copy them");
                }
            }
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void abandon(Throwable failure) {
        if (view != null) {
            superseded.add(view);
        }
        superseded.closeAfter(failure);
        resources.closeAfter(failure);
    }

    @Override
    public void disconnect(Attachment attachment) {
        lock.lock();
        try (resources;
                superseded) {
            superseded.add(view);
            attachment.stop();
        } finally {
            lock.unlock();
        }
    }
}
