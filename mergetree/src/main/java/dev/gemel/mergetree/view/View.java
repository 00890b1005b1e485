package dev.gemel.mergetree.view;

import dev.gemel.mergetree.entry.Epochs;
import dev.gemel.mergetree.memory.Generation;
import dev.gemel.mergetree.memory.LogCommit;
import dev.gemel.mergetree.memory.Memtables;
import dev.gemel.mergetree.meta.MetaTree;
import dev.gemel.mergetree.meta.VersionRows;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.page.Extent;
import dev.gemel.pager.page.ExtentIo;
import dev.gemel.pager.txn.Pager;
import dev.gemel.pager.txn.Transaction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A pager's transaction, together with the meta-tree and the in-memory trees of its snapshot. Users' connections and
 * background jobs each have their own. One thread uses it at a time.
 *
 * <p>Trees and cursors cache what they derive from it, and compare {@link #serial} to learn that they must look again.
 */
public final class View {
    /** Has regions and values, which an idle connection must not keep alive. */
    public interface Holder {
        void release();
    }

    /** Maintenance holds the lock so briefly that even a time-out of 0 waits this long for it. */
    private static final long MIN_WAIT_MILLIS = 10;

    public final Shared shared;
    public final Pager pager;
    public final Transaction pages;
    public final ExtentIo extents;
    public final MetaTree meta;
    public final VersionRows versions;
    public final PendingWrites pending = new PendingWrites(this);
    private final LogCommit logCommit;
    private final Map<Long, TreeState> trees = new HashMap<>();
    private final Holders holders = new Holders();

    /** The first pages of the segments written since the transaction or its last savepoint began. */
    private final Set<Integer> freshExtents = new HashSet<>();

    private int sweepAtSize = 64;

    /** Changes whenever any tree may have other sources than before. */
    public long serial;

    /** Changes whenever the content may have changed other than by this view's own writes. */
    public long contentStamp;

    /** Changes whenever trees must read their records again. */
    long metaSerial;

    /** Held until the transaction ends or moves on. A reader has none while there are no blind writes in memory. */
    Generation[] generations = Memtables.NONE;

    private long position = -1;
    private long metaStamp;
    private Epochs epochs = Epochs.NONE;
    private long currentEpoch;
    private long asOf = Epochs.NOW;
    private boolean concurrent;
    private boolean maintaining;
    private boolean unsyncedExtents;

    /** Set while the pages and the private buffers are being ended or undone. If that is cut short, they disagree. */
    private boolean torn;

    public View(Pager pager, Shared shared) {
        this.shared = shared;
        this.pager = pager;
        this.pages = pager.transaction();
        this.extents = pager.extents();
        this.meta = new MetaTree(pages);
        this.versions = new VersionRows(meta);
        this.logCommit = new LogCommit(shared.memtables, pages);
    }

    public TreeState tree(long id) {
        TreeState tree = trees.get(id);
        if (tree == null) {
            tree = new TreeState(this, id);
            trees.put(id, tree);
        }
        return tree;
    }

    public Epochs epochs() {
        return epochs;
    }

    public long currentEpoch() {
        return currentEpoch;
    }

    /** The epoch that a write gets now. */
    public long writeEpoch() {
        return epochs.versions.isEmpty() ? 0 : currentEpoch;
    }

    public long asOf() {
        return asOf;
    }

    public void readAsOf(long epoch) {
        asOf = epoch;
        contentStamp++;
        metaSerial++;
        serial++;
    }

    /** Whether writes stay private and reads are to be noted, because the write lock is not held. */
    public boolean isConcurrent() {
        return concurrent;
    }

    public void setConcurrent(boolean value) {
        concurrent = value;
        serial++;
    }

    /** The snapshot's generations, oldest first. Unless it is the last, the first is frozen. */
    public List<Generation> generations() {
        List<Generation> own = new ArrayList<>();
        for (Generation generation : generations) {
            if (generation.end() > pages.logicalStart() && generation.start <= position) {
                own.add(generation);
            }
        }
        return own;
    }

    @CompiledAlone
    public void begin() {
        if (torn && !pages.isOpen()) {
            rollback();
            position = -1;
        }
        for (Generation[] found = null; found == null; ) {
            pages.begin();
            try {
                found = shared.memtables.hold(pages, generations, false);
                if (found != null) {
                    adopt(found);
                    sweep();
                } else {
                    pages.close();
                }
            } catch (RuntimeException | Error e) {
                close();
                throw e;
            }
        }
    }

    private void adopt(Generation[] found) {
        switchTo(found);
        serial++;
        shared.memtables.settleReplay();
        if (position != pages.position()) {
            readMeta();
            position = pages.position();
            contentStamp++;
        }
    }

    private void switchTo(Generation[] held) {
        Generation[] before = generations;
        if (held != before) {
            generations = held;
            Memtables.release(before);
        }
    }

    private void readMeta() {
        long stamp = meta.stamp();
        if (stamp != metaStamp) {
            metaStamp = stamp;
            metaSerial++;
        }
        epochs = versions.epochs();
        currentEpoch = versions.currentEpoch();
    }

    /** To be called after each change to the meta-tree. */
    public void metaChanged() {
        metaSerial++;
        serial++;
        readMeta();
    }

    /** Forgets trees that are gone for good, so that creating and dropping them without end takes no memory. */
    private void sweep() {
        if (trees.size() >= sweepAtSize) {
            for (Iterator<TreeState> all = trees.values().iterator(); all.hasNext(); ) {
                Long id = all.next().id;
                if (id <= meta.lastTreeId() && meta.record(id) == null) {
                    all.remove();
                    shared.levels.forget(id);
                    shared.accounts.forget(id);
                }
            }
            sweepAtSize = Math.max(sweepAtSize, 2 * trees.size());
        }
    }

    /** Time that this JVM's own maintenance holds the lock does not count as a time-out. */
    public void beginWrite(long timeoutMillis, boolean mayMove) {
        beginWrite(timeoutMillis, mayMove, null);
    }

    /** Likewise, and asks under the lock whether the snapshot may move past what users have committed since. */
    public void beginWrite(long timeoutMillis, BooleanSupplier mayMove) {
        beginWrite(timeoutMillis, false, mayMove);
    }

    @CompiledAlone
    private void beginWrite(long timeoutMillis, boolean mayMove, @Nullable BooleanSupplier mayMoveAfterAll) {
        requireOpen();
        for (long wait = Math.max(timeoutMillis, MIN_WAIT_MILLIS); !pages.isWriter(); wait = MIN_WAIT_MILLIS) {
            long turns = shared.maintenanceTurns.get();
            try {
                if (mayMoveAfterAll == null) {
                    pages.beginWrite(wait, mayMove);
                } else {
                    pages.beginWrite(wait, mayMoveAfterAll);
                }
            } catch (StorageException e) {
                if (e.kind() != Kind.BUSY || ((turns & 1) == 0 && turns == shared.maintenanceTurns.get())) {
                    throw e;
                }
            }
        }
        try {
            adopt(Objects.requireNonNull(shared.memtables.hold(pages, generations, true)));
        } catch (RuntimeException | Error e) {
            // The snapshot has moved, and nothing may be read from it without its blind writes.
            close();
            throw e;
        }
    }

    /** Opens a write transaction that will leave the content as it is. {@link #close} ends it. */
    public void beginMaintenance(long timeoutMillis) {
        begin();
        try {
            beginWrite(timeoutMillis, true);
        } catch (RuntimeException | Error e) {
            close();
            throw e;
        }
        maintaining = true;
        shared.maintenanceTurns.incrementAndGet();
    }

    /** Takes pages for a segment that this transaction writes and links itself. */
    public Extent allocateExtent(int pageCount) {
        unsyncedExtents = true;
        Extent extent = pages.allocateExtent(pageCount);
        freshExtents.add(extent.firstPage());
        return extent;
    }

    /** Frees a segment. One that no snapshot or savepoint has is reused at once, so a huge transaction stays its size. */
    public void freeExtent(Extent extent) {
        if (freshExtents.remove(extent.firstPage())) {
            pages.shrinkExtent(extent, 0);
        } else {
            pages.freeExtent(extent);
        }
    }

    private void forgetFreshExtents() {
        if (!freshExtents.isEmpty()) {
            freshExtents.clear();
        }
    }

    /** Ends the active generation with this commit, and returns the position at which the next starts. */
    public long freeze() {
        return logCommit.freeze();
    }

    /**
     * If it throws, the transaction is rolled back, unless the database then takes no more writes: see
     * {@link Transaction#commit}.
     */
    @CompiledAlone
    public void commit() {
        try {
            requireOpen();
            if (!epochs.versions.isEmpty()) {
                versions.closeEpoch();
            }
            if (unsyncedExtents) {
                extents.sync();
            }
            pending.addTo(logCommit);
            torn = true;
            if (maintaining) {
                pages.commitMaintenance(logCommit);
            } else {
                pages.commit(logCommit);
            }
        } catch (RuntimeException | Error e) {
            rollbackAfter(e);
            throw e;
        }
        try {
            committed();
        } catch (RuntimeException | Error e) {
            // The commit stands, so the caller must not hear of a failure. Beginning to write catches up.
        }
    }

    private void committed() {
        endWrite();
        torn = false;
        // If a flush has overtaken this commit already, the generations that it began with still have all of it.
        Generation[] found = shared.memtables.hold(pages, generations, true);
        if (found != null) {
            switchTo(found);
        }
        currentEpoch = versions.currentEpoch();
        position = pages.position();
    }

    /** Whether there is anything to roll back. */
    public boolean isWriter() {
        return pages.isWriter() || concurrent || torn;
    }

    /** Should it throw, it can be called again. */
    public void rollback() {
        if (isWriter()) {
            torn = true;
            forget();
            try {
                detachCursors();
            } finally {
                try {
                    pages.rollback();
                } finally {
                    endWrite();
                }
            }
            if (pages.isOpen()) {
                readMeta();
            }
            torn = false;
        }
    }

    /** Rolls back on the way out of {@code failure}, which stays what is reported. */
    public void rollbackAfter(Throwable failure) {
        try {
            rollback();
        } catch (RuntimeException | Error e) {
            // It is torn now, and refuses all but another rollback. The JVM may throw the same error object twice.
            if (!e.equals(failure)) {
                failure.addSuppressed(e);
            }
        }
    }

    public int savepoint() {
        requireOpen();
        forgetFreshExtents();
        torn = true;
        if (!concurrent) {
            pages.savepoint();
        }
        int level = pending.savepoint();
        torn = false;
        return level;
    }

    public void rollbackTo(int level) {
        requireOpen();
        pending.requireOpen(level);
        torn = true;
        forget();
        pending.rollbackTo(level);
        if (!concurrent) {
            detachCursors();
            pages.rollbackTo(level);
        }
        forgetFreshExtents();
        readMeta();
        torn = false;
    }

    public void releaseSavepoint(int level) {
        requireOpen();
        pending.requireOpen(level);
        torn = true;
        pending.release(level);
        if (!concurrent) {
            pages.releaseSavepoint(level);
        }
        torn = false;
    }

    private void detachCursors() {
        for (TreeState tree : trees.values()) {
            tree.detachCursors();
        }
    }

    /** Has trees and cursors look again at everything. */
    private void forget() {
        contentStamp++;
        metaSerial++;
        serial++;
    }

    private void endWrite() {
        pending.clear();
        logCommit.reset();
        concurrent = false;
        unsyncedExtents = false;
        forgetFreshExtents();
        serial++;
        if (maintaining) {
            maintaining = false;
            shared.maintenanceTurns.incrementAndGet();
        }
        pager.releaseNumbers();
    }

    /** Has the holder released when the transaction ends. */
    public void hold(Holder holder) {
        holders.add(holder);
    }

    public void requireOpen() {
        if (!pages.isOpen()) {
            throw new StorageException(Kind.MISUSE, "no transaction is open");
        } else if (torn) {
            throw new StorageException(Kind.MISUSE, "the transaction has failed, and must be rolled back");
        }
    }

    /** Should it throw, the snapshot and the lock are given up all the same. */
    public void close() {
        try {
            rollback();
        } finally {
            try {
                pages.close();
            } finally {
                serial++;
                if (asOf != Epochs.NOW) {
                    readAsOf(Epochs.NOW);
                }
                switchTo(Memtables.NONE);
            }
        }
        holders.releaseAll();
    }

    /** The frozen generation that waits for its flush, if there is one. */
    public @Nullable Generation frozen() {
        List<Generation> own = generations();
        return own.size() > 1 ? own.get(0) : null;
    }

    /** Adds what the trees' meters have counted to their accounts. */
    public void reportReads() {
        for (TreeState tree : trees.values()) {
            tree.meter.finish();
        }
    }
}
