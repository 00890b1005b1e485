package dev.gemel.pager.txn;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.Synchronous;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.page.Extent;
import dev.gemel.pager.page.Layout;
import dev.gemel.pager.page.RootPage;
import dev.gemel.pager.shm.ShmHeader;
import dev.gemel.pager.wal.Frame;
import java.util.BitSet;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A connection's transaction, reused from one to the next. It begins as a reader of the newest commit and may become
 * the writer. After a commit or rollback it is a reader again, until it is closed. One thread uses it at a time.
 *
 * <p>After anything is thrown by a write, the only safe call is {@link #rollback}.
 */
public final class Transaction extends TransactionPages implements AutoCloseable {
    /** How far the writer has come, which says what there is to undo. */
    private enum Stage {
        WRITING,
        /** A commit or rollback has begun, so the pages are no longer as the caller left them. */
        ENDING,
        /** The commit's mark may be in the log. */
        MARKING,
        /** What the JVM's connections and other processes share is being changed. */
        PUBLISHING,
        /** Only the lock is left to give up. */
        ENDED
    }

    /** Of the frames between two checkpoints, one part in this many is recent. */
    private static final int HOT_SHARE = 16;

    private static final BooleanSupplier ALWAYS = new Answer(true);
    private static final BooleanSupplier NEVER = new Answer(false);

    /** Not a lambda, whose first use would slow the start of a JVM. */
    private record Answer(boolean getAsBoolean) implements BooleanSupplier {}

    private final Client client;
    private final WriterLock.Turn turn = new WriterLock.Turn();
    private boolean queued;
    private Stage stage = Stage.WRITING;
    private @Nullable Runnable waitCheck;
    private @Nullable DirtyPages spare;
    private boolean open;
    private int freedExtentPages;

    /** Whether it has added to a merge-tree. */
    private boolean logical;

    // Set by the pager that owns this transaction.
    boolean readOnly;
    Synchronous synchronous = Synchronous.OFF;

    @Nullable
    Background background;

    Transaction(Client client, FileSystem files) {
        super(client.snapshots(), files);
        this.client = client;
        hotFrames = client instanceof ReadWriteClient writer ? writer.checkpointer.dueFrames / HOT_SHARE : 0;
    }

    /** Takes the newest snapshot. In a read-write process this costs no system call. */
    public void begin() {
        if (open) {
            throw new StorageException(Kind.MISUSE, "a transaction is already open");
        }
        long before = pin.snapshot.end;
        client.pin(pin);
        open = true;
        if (pin.snapshot.end != before) {
            epoch++;
        }
    }

    /** For a transaction that is about to begin, and is likely to write: see {@link WriterLock}. Closing ends the turn. */
    public void awaitTurn() {
        if (!open && !readOnly && client instanceof ReadWriteClient writer) {
            queued = true;
            writer.writerLock.awaitTurn(turn);
        }
    }

    public boolean isOpen() {
        return open;
    }

    /** Whether its commits wait for the disk. */
    public boolean isSynced() {
        return synchronous == Synchronous.FULL && client instanceof ReadWriteClient writer && !writer.isEphemeral();
    }

    public boolean isWriter() {
        return dirty != null;
    }

    /** The log position just past the snapshot's last commit. It names the snapshot, in every process, for good. */
    public long position() {
        return pin.snapshot.end;
    }

    /**
     * Becomes the writer, on the newest snapshot. If only maintenance was committed since this one, the content is the
     * same and the snapshot just moves.
     *
     * @param mayMove whether the snapshot may move past users' commits too, as when nothing was read from it; if not,
     *     they are a CONFLICT and this stays a reader
     */
    public void beginWrite(long timeoutMillis, boolean mayMove) {
        if (dirty == null && !mayMove && isStale()) {
            throw stale();
        }
        beginWrite(timeoutMillis, mayMove ? ALWAYS : NEVER);
    }

    /** Likewise, but if a user has committed since the snapshot, {@code mayMove} is asked. It runs under the lock. */
    public void beginWrite(long timeoutMillis, BooleanSupplier mayMove) {
        if (dirty == null) {
            ReadWriteClient writer = writer();
            writer.writerLock.acquire(timeoutMillis, turn, waitCheck);
            enter(writer, mayMove);
        }
    }

    /** Whether a user has committed since the snapshot. The transaction must be one that may write. */
    public boolean isStale() {
        return writer().shm.readHeader().userCommits() != pin.snapshot.header.userCommits();
    }

    /** Sets what is run every few milliseconds of a wait for the write lock. It ends the wait by throwing. */
    public void setWaitCheck(@Nullable Runnable check) {
        waitCheck = check;
    }

    /** Becomes the writer on the newest snapshot, if that takes no waiting. */
    public boolean tryBeginWrite() {
        if (dirty == null && writer().writerLock.tryAcquire()) {
            enter(writer(), ALWAYS);
        }
        return dirty != null;
    }

    @CompiledAlone
    @SuppressWarnings("ReferenceEquality") // it only saves a second step
    private void enter(ReadWriteClient writer, BooleanSupplier mayMove) {
        try {
            writer.syncs.prepareLog();
            writer.shm.repair();
            if (!writer.advance(pin, mayMove != ALWAYS)) {
                if (!mayMove.getAsBoolean()) {
                    throw stale();
                }
                writer.advance(pin, false);
            }
            epoch++;
            writer.appender.begin(pin.snapshot.header);
            // The last transaction's cleaning up may have been cut short.
            undo.clear();
            if (spare == null) {
                spare = new DirtyPages(writer.appender, pageBytes());
            }
        } catch (RuntimeException | Error e) {
            writer.writerLock.release();
            throw e;
        }
        freedExtentPages = 0;
        logical = false;
        stage = Stage.WRITING;
        dirty = spare;
    }

    private ReadWriteClient writer() {
        if (!open) {
            throw new StorageException(Kind.MISUSE, "no transaction is open");
        }
        if (readOnly || !(client instanceof ReadWriteClient writer)) {
            throw new StorageException(Kind.READ_ONLY, "attempt to write a readonly database");
        }
        return writer;
    }

    private static StorageException stale() {
        return new StorageException(
                Kind.CONFLICT,
                "database is locked: another connection has committed since this transaction began to read, and may"
                        + " have changed what it read; run it again, or start it with BEGIN IMMEDIATE");
    }

    /** Opens a savepoint within the others, and returns its level, from 0. */
    public int savepoint() {
        writable();
        return undo.open();
    }

    /** Undoes the page changes and allocations since that savepoint, which stays open. Those within it end. */
    public void rollbackTo(int level) {
        DirtyPages pages = writable();
        epoch++;
        while (undo.undoOne(level, pages)) {
            release();
        }
    }

    /** Ends that savepoint and those within it, and keeps their changes. */
    public void releaseSavepoint(int level) {
        undo.release(level);
    }

    /** One of the eight words of the root page that are for the layers above. */
    public long word(int index) {
        return RootPage.clientWord(root(), index);
    }

    public void setWord(int index, long value) {
        RootPage.setClientWord(write(RootPage.NUMBER), index, value);
    }

    /** Takes pages that may be written directly, through {@link Pager#extents()}. */
    public Extent allocateExtent(int pages) {
        if (pages < 1) {
            throw new IllegalArgumentException("an extent has at least one page");
        }
        logical = true;
        return space.allocateExtent(pages, pin.snapshot.shm.checkpointed());
    }

    /** Snapshots that have the extent can go on reading it. Nothing may be writing to it any more. */
    public void freeExtent(Extent extent) {
        freePages(extent, 0, position());
        freedExtentPages += extent.pageCount();
    }

    /** Gives back all but the first {@code pages}, which may be 0, of an extent. No snapshot may ever read the rest. */
    public Extent shrinkExtent(Extent extent, int pages) {
        freePages(extent, pages, 0);
        return new Extent(extent.firstPage(), pages);
    }

    private void freePages(Extent extent, int from, long stamp) {
        Layout layout = snapshots.database.layout();
        for (int i = from; i < extent.pageCount(); i++) {
            space.free(layout.pageOf(extent, i), stamp);
        }
    }

    /** The number of an extent's {@code index}th page. */
    public int pageOf(Extent extent, int index) {
        return snapshots.database.layout().pageOf(extent, index);
    }

    public int pageCount() {
        return RootPage.pageCount(root());
    }

    public int freePageCount() {
        return RootPage.freeCount(root());
    }

    /** Checks free space against the set of all pages that trees and extents use. */
    public void checkSpace(BitSet used, Consumer<String> problems) {
        space.check(used, problems);
    }

    boolean hasFreeTail() {
        return space.trimmedCount(pin.snapshot.shm.checkpointed()) < pageCount();
    }

    void trimTail() {
        space.trimTail(pin.snapshot.shm.checkpointed());
    }

    /** Adds bytes to the logical stream. Savepoints do not cover this, so call it just before the commit. */
    public void appendLogical(byte[] bytes, int offset, int length) {
        writable();
        logical = true;
        writer().appender.appendLogical(bytes, offset, length);
    }

    /** Adds a schedule frame of at most {@link #usableBytes()}, likewise, and returns its position. */
    public long appendSchedule(byte[] bytes, int offset, int length) {
        writable();
        var appender = writer().appender;
        return appender.positionOf(appender.append(Frame.SCHEDULE, length, bytes, offset, length));
    }

    /** The position from which logical and schedule frames are kept. */
    public long logicalStart() {
        return RootPage.logicalStart(root());
    }

    /** From this commit on, the logical and schedule frames before {@code position} are not needed. */
    public void releaseLogicalBefore(long position) {
        if (position > logicalStart()) {
            RootPage.setLogicalStart(write(RootPage.NUMBER), position);
        }
    }

    /**
     * Reads the snapshot's logical and schedule frames from a position on. Those from {@link #logicalStart()} on are
     * all there, and so are those after any snapshot that is still held in this process.
     */
    public void replay(long from, LogicalReader reader) {
        pin.snapshot.replay(from, pageBytes(), reader);
    }

    /**
     * Commits a user's changes, wholly or not at all. If it throws, the transaction is rolled back, with two exceptions
     * after which the database takes no more writes: the sync failed, or something was thrown while the commit was being
     * published. The commit may then be visible, and may or may not survive a crash.
     *
     * @param beforeVisible gets the new {@link #position()} when the commit is certain, before anyone can see it. It
     *     must not allocate or throw, and is not called if there was nothing to commit.
     */
    public void commit(@Nullable LongConsumer beforeVisible) {
        ReadWriteClient writer = writer();
        boolean synced = isSynced();
        if (synced) {
            writer.syncs.prepareLog();
        }
        finish(true, beforeVisible);
        try {
            if (synced) {
                // Even with nothing written: the caller may act on another's commit that is still waiting for its sync.
                awaitDurable(writer);
            }
        } catch (RuntimeException | Error e) {
            if (!(e instanceof StorageException)) {
                writer.syncs.refuseWrites();
            }
            throw e;
        }
    }

    private void awaitDurable(ReadWriteClient writer) {
        try {
            writer.syncs.awaitDurable(position(), writer.writerLock);
        } catch (OutOfMemoryError noRoomToShareASync) {
            writer.syncs.sync(writer.live.log.file());
        }
    }

    /** Commits changes that leave the content as it was. They wait for no sync, and make no snapshot stale. */
    public void commitMaintenance(@Nullable LongConsumer beforeVisible) {
        finish(false, beforeVisible);
    }

    @CompiledAlone
    private void finish(boolean byUser, @Nullable LongConsumer beforeVisible) {
        DirtyPages pages = writable();
        ReadWriteClient writer = writer();
        boolean changed;
        try {
            if (stage != Stage.WRITING) {
                throw new StorageException(Kind.MISUSE, "cannot commit: the transaction has failed");
            }
            stage = Stage.ENDING;
            writer.syncs.requireHealthy();
            changed = pages.storeAll();
            if (changed) {
                publish(writer, pages, byUser, beforeVisible);
            }
            stage = Stage.ENDED;
        } catch (RuntimeException | Error e) {
            rollback();
            throw e;
        }
        try {
            leave(writer);
            if (changed) {
                snapshots.cache.makeRoom();
                if (background != null) {
                    background.committed(position(), freedExtentPages, byUser, logical);
                }
            }
        } catch (RuntimeException | Error e) {
            // The commit stands, so the caller must not hear of a failure. The next commit or close() makes up for it.
        }
    }

    /** All that allocates, or can fail for any other reason, comes before the first change to what is shared. */
    private void publish(
            ReadWriteClient writer, DirtyPages pages, boolean byUser, @Nullable LongConsumer beforeVisible) {
        ShmHeader header = writer.appender.prepare(byUser);
        Snapshot committed = writer.prepare(pin, header, pages);
        stage = Stage.MARKING;
        writer.appender.mark();
        stage = Stage.PUBLISHING;
        if (beforeVisible != null) {
            beforeVisible.accept(committed.end);
        }
        writer.publish(pin, committed, pages);
    }

    /** Drops all changes, if this is the writer. Should it throw, it can be called again. */
    public void rollback() {
        if (dirty != null && client instanceof ReadWriteClient writer) {
            if (stage == Stage.PUBLISHING) {
                // The log has the whole commit, and recovery will make what is shared anew from that.
                writer.syncs.refuseWrites();
            } else if (stage != Stage.ENDED) {
                stage = stage == Stage.WRITING ? Stage.ENDING : stage;
                writer.appender.abandon(stage == Stage.MARKING);
            }
            stage = Stage.ENDED;
            leave(writer);
        }
    }

    private void leave(ReadWriteClient writer) {
        try {
            spare = null;
            spare = writable().recycle() ? dirty : null;
            allowance.reset();
            undo.clear();
        } finally {
            dirty = null;
            epoch++;
            writer.writerLock.release();
        }
    }

    /** Rolls back and gives up the snapshot. It does nothing if no transaction is open. */
    @Override
    public void close() {
        try {
            rollback();
        } finally {
            if (queued && client instanceof ReadWriteClient writer) {
                writer.writerLock.endTurn(turn);
                queued = false;
            }
            if (open) {
                open = false;
                client.unpin(pin);
            }
        }
    }
}
