package dev.gemel.mergetree.view;

import dev.gemel.btree.BTree;
import dev.gemel.btree.BTreeCursor;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.mergetree.auto.Choice;
import dev.gemel.mergetree.memory.Buffer;
import dev.gemel.mergetree.memory.Slice;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.meta.LevelRows;
import dev.gemel.mergetree.meta.MetaTree;
import dev.gemel.mergetree.meta.SegmentRow;
import dev.gemel.mergetree.meta.TreeRecord;
import dev.gemel.mergetree.meta.TreeRecord.Declaration;
import dev.gemel.mergetree.segment.EntryKind;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.jit.CompiledAlone;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One tree as a view sees it. From newest to oldest, its entries are in the transaction's private buffer, the shared
 * buffers, the levels and the b-tree. Call {@link #sync} or {@link #require} before asking it anything.
 */
public final class TreeState {
    public final View view;
    public final Long id;
    public final TreeMeter meter;

    /** Count writes, so that a cursor knows which of its sources to seek again. */
    public long bufferWrites;

    public long btreeWrites;

    /** Null until a scan has had to skip many deleted keys. */
    public @Nullable DeadRanges deadRanges;

    /** Null until the last key has been asked for in merge data. */
    public @Nullable LastKey lastKey;

    // Kept by PendingWrites.
    @Nullable
    Buffer own;

    /** An empty buffer for the next transaction. It is held weakly, since there may be very many idle ones. */
    @Nullable
    WeakReference<Buffer> spare;

    boolean listed;

    private final List<Slice> slices = new ArrayList<>();
    private long seenSerial = -1;
    private long seenMetaSerial = -1;
    private @Nullable TreeRecord record;
    private @Nullable Declaration declaration;
    private @Nullable BTree btree;
    /** Null until it is asked for. */
    private @Nullable Choice choice;

    private List<Level> levels = List.of();
    private boolean hasMergeData;
    private boolean versioned;

    TreeState(View view, long id) {
        this.view = view;
        this.id = id;
        this.meter = new TreeMeter(this, false);
    }

    public TreeState sync() {
        if (seenSerial != view.serial) {
            resolve();
        }
        return this;
    }

    public TreeState require() {
        if (!sync().exists()) {
            throw missing();
        }
        return this;
    }

    @CompiledAlone
    private void resolve() {
        view.requireOpen();
        if (seenMetaSerial != view.metaSerial) {
            readRecord();
            seenMetaSerial = view.metaSerial;
        }
        if (!slices.isEmpty()) {
            slices.clear();
        }
        TreeRecord known = record;
        if (known != null) {
            for (int i = view.generations.length - 1; i >= 0; i--) {
                view.generations[i].addSlices(id, known.memoryStart, view.pages.position(), slices);
            }
        }
        hasMergeData = own != null || !slices.isEmpty() || !levels.isEmpty();
        if (choice == null && hasMergeData) {
            // A connection that closes may owe a tax, and cannot look then.
            choice();
        }
        versioned = known != null && known.isVersioned(view.epochs(), view.currentEpoch());
        seenSerial = view.serial;
    }

    private void readRecord() {
        TreeRecord read = view.meta.record(id);
        levels = read != null && read.levelsStamp != 0
                ? view.shared.levels.levels(view.meta, view.extents, id, read.levelsStamp)
                : List.of();
        choice = null;
        record = read;
        declaration = read == null ? null : read.declaration(view.epochs(), view.asOf());
        if (read == null || read.root == 0) {
            btree = null;
        } else if (btree == null || btree.root() != read.root) {
            btree = new BTree(view.pages, read.root);
        }
    }

    public boolean exists() {
        return declaration != null;
    }

    /** The declaration that governs its data: the current one, or that of the last version to see it. */
    public @Nullable Declaration lastSeen() {
        return record == null ? null : record.lastSeen(view.epochs());
    }

    public Choice choice() {
        if (choice == null) {
            choice = view.meta.choice(id);
        }
        return choice;
    }

    public void choose(Choice next) {
        if (next != choice()) {
            view.meta.putChoice(id, next);
            view.metaChanged();
            sync();
        }
    }

    /** For when no transaction is open. Null if the last one did not ask. */
    @Nullable
    Choice knownChoice() {
        return choice;
    }

    /** Whether its merge data is meant to stay in segments, and not to be folded in the next pause. */
    public boolean staysBlind() {
        Declaration seen = lastSeen();
        return choice().isBlind() || (seen != null && seen.mode() == WriteMode.BLIND);
    }

    /** How many places a seek has to look in. */
    int sourceCount() {
        return (own == null ? 0 : 1) + slices.size() + levels.size() + (btree == null ? 0 : 1);
    }

    public boolean hasRecord() {
        return record != null;
    }

    /** A change to it must be followed by {@link #save}, with no {@link #sync} in between. */
    public TreeRecord record() {
        if (record == null) {
            throw missing();
        }
        return record;
    }

    public void save() {
        view.meta.putRecord(id, record());
        view.metaChanged();
        sync();
    }

    /** Like {@link #save}, after a change to its {@link #levelRows}. */
    public void saveLevels() {
        record().levelsStamp = MetaTree.newStamp();
        save();
    }

    public LevelRows levelRows() {
        return new LevelRows(view.meta, id);
    }

    /** Newest first. */
    public List<Level> levels() {
        return levels;
    }

    /** What it has in the shared buffers, newest first. The list is reused. */
    List<Slice> sharedSlices() {
        return slices;
    }

    /** All that it has in memory, newest first. */
    public List<Slice> memory() {
        List<Slice> all = new ArrayList<>(slices);
        if (own != null && own.size() > 0) {
            all.add(0, Slice.of(own));
        }
        return all;
    }

    public boolean hasMergeData() {
        return hasMergeData;
    }

    /** Whether a kept version sees the b-tree, so that every write must go to the merge-tree. */
    public boolean isVersioned() {
        return versioned;
    }

    public @Nullable BTree btree() {
        return btree;
    }

    /** The b-tree, which gets its root page on first use. */
    public BTree btreeForWrite() {
        btreeWrites++;
        BTree tree = btree;
        if (tree == null) {
            tree = new BTree(view.pages, BTree.create(view.pages));
            btree = tree;
            record().root = tree.root();
            save();
        }
        return tree;
    }

    void detachCursors() {
        if (btree != null) {
            btree.detachCursors();
        }
    }

    /** Declares that what it has in memory is no longer needed. The caller saves the record. */
    public void forgetMemory() {
        record().memoryStart = view.pages.position();
        view.pending.retire(this);
    }

    /** Frees the b-tree. The caller saves the record. */
    public void dropBTree() {
        if (btree != null) {
            btree.drop();
            btree = null;
            record().root = 0;
        }
    }

    /** Turns the b-tree's entries into blind writes, if they take at most so many bytes and there are no others. */
    void lift(long maxBytes) {
        if (btree == null || hasMergeData || versioned) {
            return;
        }
        BTreeCursor cursor = btree.cursor();
        long bytes = 0;
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            bytes += (long) cursor.keyLength() + cursor.valueLength();
            if (bytes > maxBytes) {
                return;
            }
        }
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            byte[] value = cursor.valueArray();
            view.pending.append(
                    this,
                    EntryKind.PUT,
                    cursor.keyArray(),
                    cursor.keyOffset(),
                    cursor.keyLength(),
                    value,
                    cursor.valueOffset(),
                    cursor.valueLength());
        }
        dropBTree();
        save();
    }

    /** Frees all of its data, of every version. */
    public void erase() {
        LevelRows rows = levelRows();
        for (Level level : levels) {
            for (SegmentRow row : level.segments) {
                rows.remove(level.id, row);
                view.freeExtent(row.stored().extent);
            }
        }
        dropBTree();
        forgetMemory();
        record().reshapes++;
        record().levelsStamp = 0;
        view.meta.putChoice(id, Choice.UNTRIED);
        save();
    }

    /** Frees its data and removes its record. */
    public void destroy() {
        erase();
        view.meta.deleteRecord(id);
        view.metaChanged();
    }

    private StorageException missing() {
        return new StorageException(StorageException.Kind.MISUSE, "no such tree: " + id);
    }
}
