package dev.gemel.mergetree.view;

import dev.gemel.mergetree.entry.Epochs;
import dev.gemel.mergetree.memory.Generation;
import dev.gemel.mergetree.memory.LogCommit;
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
import org.jspecify.annotations.Nullable;

/**
 * A pager's transaction, together with the meta-tree and the in-memory trees of its snapshot. Users' connections and
 * background jobs each have their own. One thread uses it at a time.
 *
 * <p>Trees and cursors cache what they derive from it, and compare {@link #serial} to learn that they must look again.
 */
public final class View {
    /** Holds on to in-memory trees, which an idle connection must not keep alive. */
    interface Holder {
        void release();
    }

    private static final Generation[] NO_GENERATIONS = new Generation[0];
    private static final int MAX_HOLDERS = 1024;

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
    private final List<Holder> holders = new ArrayList<>();

    /** The first pages of the segments written since the transaction or its last savepoint began. */
    private final Set<Integer> freshExtents = new HashSet<>();

    private int sweepAtSize = 64;

    /** Changes whenever any tree may have other sources than before. */
    public long serial;

    /** Changes whenever the content may have changed other than by this view's own writes. */
    public long contentStamp;

    /** Changes whenever trees must read their records again. */
    long metaSerial;

    Generation[] generations = NO_GENERATIONS;
    private long position = -1;
    private long metaStamp;
    private Epochs epochs = Epochs.NONE;
    private long currentEpoch;
    private long asOf = Epochs.NOW;
    private boolean concurrent;
    private boolean maintaining;
    private boolean unsyncedExtents;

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
        for (Generation[] found = null; found == null; ) {
            pages.begin();
            try {
                found = shared.memtables.of(pages);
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
        generations = found;
        serial++;
        if (position != pages.position()) {
            readMeta();
            position = pages.position();
            contentStamp++;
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
                }
            }
            sweepAtSize = Math.max(sweepAtSize, 2 * trees.size());
        }
    }

    /** Time that this JVM's own maintenance holds the lock does not count as a time-out. */
    @CompiledAlone
    public void beginWrite(long timeoutMillis, boolean mayMove) {
        for (long wait = Math.max(timeoutMillis, MIN_WAIT_MILLIS); !pages.isWriter(); wait = MIN_WAIT_MILLIS) {
            long turns = shared.maintenanceTurns.get();
            try {
                pages.beginWrite(wait, mayMove);
            } catch (StorageException e) {
                if (e.kind() != Kind.BUSY || ((turns & 1) == 0 && turns == shared.maintenanceTurns.get())) {
                    throw e;
                }
            }
        }
        try {
            adopt(Objects.requireNonNull(shared.memtables.of(pages)));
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

    /** If it throws, the transaction is a reader again: of the new state if only the sync failed, else of the old. */
    @CompiledAlone
    public void commit() {
        try {
            if (!epochs.versions.isEmpty()) {
                versions.closeEpoch();
            }
            if (unsyncedExtents) {
                extents.sync();
            }
            pending.addTo(logCommit);
            if (maintaining) {
                pages.commitMaintenance(logCommit);
            } else {
                pages.commit(logCommit);
            }
        } finally {
            if (pages.isWriter()) {
                rollback();
            } else {
                committed();
            }
        }
    }

    private void committed() {
        endWrite();
        position = pages.position();
        currentEpoch = versions.currentEpoch();
        // If a flush has overtaken this commit already, the generations that it began with still have all of it.
        Generation[] found = shared.memtables.of(pages);
        if (found != null) {
            generations = found;
        }
    }

    public void rollback() {
        if (pages.isWriter() || concurrent) {
            detachCursors();
            try {
                pages.rollback();
            } finally {
                endWrite();
                undone();
            }
        }
    }

    public int savepoint() {
        forgetFreshExtents();
        if (!concurrent) {
            pages.savepoint();
        }
        return pending.savepoint();
    }

    public void rollbackTo(int level) {
        pending.rollbackTo(level);
        if (!concurrent) {
            detachCursors();
            pages.rollbackTo(level);
        }
        undone();
    }

    public void releaseSavepoint(int level) {
        pending.release(level);
        if (!concurrent) {
            pages.releaseSavepoint(level);
        }
    }

    private void detachCursors() {
        for (TreeState tree : trees.values()) {
            tree.detachCursors();
        }
    }

    private void undone() {
        forgetFreshExtents();
        contentStamp++;
        metaChanged();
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

    /** Those that a long transaction pushes off the list are mostly garbage by then. */
    void hold(Holder holder) {
        if (holders.size() == MAX_HOLDERS) {
            holders.subList(0, MAX_HOLDERS / 2).clear();
        }
        holders.add(holder);
    }

    public void requireOpen() {
        if (!pages.isOpen()) {
            throw new StorageException(Kind.MISUSE, "no transaction is open");
        }
    }

    public void close() {
        try {
            rollback();
        } finally {
            if (asOf != Epochs.NOW) {
                readAsOf(Epochs.NOW);
            }
            for (int i = holders.size() - 1; i >= 0; i--) {
                holders.remove(i).release();
            }
            generations = NO_GENERATIONS;
            serial++;
            pages.close();
        }
    }

    /** The frozen generation that waits for its flush, if there is one. */
    public @Nullable Generation frozen() {
        List<Generation> own = generations();
        return own.size() > 1 ? own.get(0) : null;
    }
}
