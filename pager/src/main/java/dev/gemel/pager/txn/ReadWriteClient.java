package dev.gemel.pager.txn;

import dev.gemel.pager.Synchronous;
import dev.gemel.pager.io.Mutex;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.page.RootPage;
import dev.gemel.pager.shm.ReaderSlots;
import dev.gemel.pager.shm.SharedMemory;
import dev.gemel.pager.shm.SharedMemory.Flag;
import dev.gemel.pager.shm.ShmHeader;
import dev.gemel.pager.wal.LogAppender;
import dev.gemel.pager.wal.LogFile;
import dev.gemel.pager.wal.Syncs;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;

/** A process that may write. Its readers share one slot in the shm file, which shows the oldest of them. */
final class ReadWriteClient implements Client {
    /** A log file is shortened when it is longer than this many checkpoints. */
    private static final int KEPT_CHECKPOINTS = 12;

    final LiveFiles live;
    final SharedMemory shm;
    final Syncs syncs;
    final WriterLock writerLock;
    final LogAppender appender;
    final Checkpointer checkpointer;
    private final Snapshots snapshots;
    private final ReaderSlots readers;
    private final boolean ephemeral;

    /** Guards moving to another snapshot, and the counts of pins. */
    private final Mutex lock = new Mutex();

    /** Oldest first. */
    private final ArrayList<Snapshot> pinned = new ArrayList<>(4);

    ReadWriteClient(LiveFiles live, PagerOptions options) {
        this.live = live;
        this.shm = live.shm;
        this.readers = shm.readers();
        this.ephemeral = options.ephemeral;
        this.syncs = new Syncs(live.files, live.database.file(), live.log, shm);
        this.writerLock = new WriterLock(shm, live.database.file().name());
        this.appender = new LogAppender(
                live.log, shm, options.checkpointFrames / 2, KEPT_CHECKPOINTS * options.checkpointFrames);
        this.snapshots = new Snapshots(live.database, new Snapshot(live.log, shm, null));
        this.checkpointer = new Checkpointer(live, syncs, options.checkpointFrames);
    }

    void require(Synchronous synchronous) {
        if (synchronous != Synchronous.OFF && !ephemeral) {
            shm.set(Flag.SYNCS_WANTED, true);
        }
    }

    boolean isEphemeral() {
        return ephemeral;
    }

    @Override
    public Snapshots snapshots() {
        return snapshots;
    }

    @Override
    @CompiledAlone
    public void pin(Pin pin) {
        lock.lock();
        try {
            Snapshot known = snapshots.newest();
            if (pinned.isEmpty()) {
                // An old pair is a safe one. A checkpoint that missed it cannot pass the header that is read next.
                readers.announce(known.end, known.firstRecover);
                VarHandle.fullFence();
            }
            Snapshot newest = known.isNewest() ? known : refresh();
            hold(pin, newest);
            if (newest != known) {
                announceOldest();
            }
        } finally {
            lock.unlock();
        }
    }

    private Snapshot refresh() {
        try {
            // Room for this snapshot and for a commit's, since publishing must not allocate.
            pinned.ensureCapacity(pinned.size() + 2);
            return snapshots.refresh(live.log, shm);
        } catch (RuntimeException | Error e) {
            announceOldest();
            throw e;
        }
    }

    @Override
    @CompiledAlone
    public void unpin(Pin pin) {
        lock.lock();
        try {
            drop(pin.snapshot);
        } finally {
            lock.unlock();
        }
    }

    /** Moves a held pin to the newest snapshot, unless {@code onlyIfSameContent} and a user has committed since. */
    boolean advance(Pin pin, boolean onlyIfSameContent) {
        lock.lock();
        try {
            Snapshot old = pin.snapshot;
            Snapshot newest = refresh();
            if (onlyIfSameContent && newest.header.userCommits() != old.header.userCommits()) {
                return false;
            }
            if (newest != old) {
                hold(pin, newest);
                drop(old);
            }
            return true;
        } finally {
            lock.unlock();
        }
    }

    /** Makes the snapshot that {@link #publish} will install. Nobody else learns of it. */
    Snapshot prepare(Pin pin, ShmHeader header, DirtyPages pages) {
        Snapshot committed = new Snapshot(live.log, shm, header);
        committed.rootPage = pages.contains(RootPage.NUMBER) ? pages.resident(RootPage.NUMBER) : pin.snapshot.rootPage;
        return committed;
    }

    /** Shows a commit to all processes, and moves the writer's pin to it. */
    @CompiledAlone
    void publish(Pin pin, Snapshot committed, DirtyPages pages) {
        lock.lock();
        try {
            Snapshot old = pin.snapshot;
            appender.publish(committed.header);
            snapshots.cache.advanceTo(committed.end);
            pages.moveTo(snapshots.cache);
            snapshots.install(committed);
            hold(pin, committed);
            drop(old);
        } finally {
            lock.unlock();
        }
    }

    private void hold(Pin pin, Snapshot snapshot) {
        if (snapshot.pins == 0) {
            pinned.add(snapshot);
        }
        snapshot.pins++;
        pin.snapshot = snapshot;
    }

    private void drop(Snapshot snapshot) {
        if (--snapshot.pins == 0) {
            pinned.remove(snapshot);
            announceOldest();
        }
    }

    private void announceOldest() {
        if (pinned.isEmpty()) {
            readers.withdraw();
        } else {
            readers.announce(pinned.get(0).end, pinned.get(0).firstRecover);
        }
    }

    /** Checkpoints what readers allow and gives back the file's free tail. Returns whether the log is all copied. */
    boolean checkpointAndShrink(long timeoutMillis) {
        boolean complete = checkpointer.run(timeoutMillis, 1, 0);
        if (complete && trimTail()) {
            complete = checkpointer.run(timeoutMillis, 1, 0);
        }
        if (complete && writerLock.tryAcquire()) {
            try {
                // Only now does no snapshot, and no state that a crash could leave, have pages past the end.
                if (shm.checkpointed() == shm.readHeader().end()) {
                    int pages = pageCountInFile();
                    shm.setDatabaseBytes(Math.min(shm.databaseBytes(), (long) pages * snapshots.pageBytes));
                    live.database.shortenTo(pages);
                }
            } finally {
                writerLock.release();
            }
        }
        return complete;
    }

    private boolean trimTail() {
        try (Transaction transaction = new Transaction(this, live.files)) {
            transaction.begin();
            if (!transaction.hasFreeTail() || !transaction.tryBeginWrite()) {
                return false;
            }
            transaction.trimTail();
            transaction.commitMaintenance(null);
            return true;
        }
    }

    private int pageCountInFile() {
        byte[] root = new byte[snapshots.pageBytes];
        live.database.readPage(RootPage.NUMBER, root);
        return RootPage.pageCount(root);
    }

    @Override
    public void abandon(Throwable failure) {
        try {
            closeFiles();
        } catch (RuntimeException e) {
            failure.addSuppressed(e);
        }
    }

    @Override
    public void disconnect(Attachment attachment) {
        try {
            attachment.stop();
            if (!ephemeral && !shm.isLost() && live.leave()) {
                WriterGuard.Ending ending = live.ending();
                if (ending == WriterGuard.Ending.EMPTY_LOG) {
                    attachment.flushAll();
                }
                if (ending == WriterGuard.Ending.DROP_LOG || (ending == WriterGuard.Ending.EMPTY_LOG && emptyLog())) {
                    live.deleteLog();
                }
            }
        } finally {
            closeFiles();
        }
    }

    private void closeFiles() {
        try {
            if (ephemeral) {
                live.deleteLog();
                live.files.delete(live.database.file().name());
            }
        } finally {
            live.close();
        }
    }

    /** Returns whether the database file now holds everything, durably, and nobody needs the log. */
    private boolean emptyLog() {
        long end = shm.readHeader().end();
        if (HaltedFiles.rootPosition(live.database) + 1 != end) {
            try (Transaction transaction = new Transaction(this, live.files)) {
                transaction.begin();
                transaction.beginWrite(0, true);
                transaction.write(RootPage.NUMBER);
                transaction.commitMaintenance(null);
            }
        }
        if (!checkpointAndShrink(0) || shm.firstRecover() != shm.readHeader().end() || live.hasReadOnlyClients()) {
            return false;
        }
        // The pages of a database that has had no commit may never have been synced.
        if (LogFile.hasFrames(live.log.file()) || end == HaltedFiles.FIRST_POSITION) {
            live.database.lengthenTo(pageCountInFile());
            syncs.sync(live.database.file());
        }
        return true;
    }
}
