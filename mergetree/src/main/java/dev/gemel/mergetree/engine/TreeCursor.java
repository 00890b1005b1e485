package dev.gemel.mergetree.engine;

import dev.gemel.btree.BTree;
import dev.gemel.btree.BTreeCursor;
import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.scan.KeyPrefix;
import dev.gemel.mergetree.scan.PrefixSeeking;
import dev.gemel.mergetree.scan.Skipping;
import dev.gemel.mergetree.view.TreeMeter;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.mergetree.view.View;
import dev.gemel.pager.txn.ForkedPages;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The one cursor. On a tree with no merge data it hands each call to the b-tree's cursor, for the price of one
 * comparison. Otherwise, or when reads must be bounded, it uses a {@link MergedCursor}.
 */
final class TreeCursor implements Cursor, Skipping, PrefixSeeking, View.Holder {
    private static final int MAX_PAGE_BYTES = 64 << 10;
    private static final byte[] LEAST_KEY = new byte[0];

    private final @Nullable ReadTrail trail;
    private final TreeMeter meter;
    private final View view;
    private final TreeState tree;

    /** The b-tree's cursor, while that is the one that has the position. */
    private @Nullable BTreeCursor direct;

    /** What {@link #direct} is at the next seek, as of {@link #seenSerial}. */
    private @Nullable BTreeCursor usable;

    private long seenSerial = -1;
    private @Nullable BTree owner;
    private @Nullable BTreeCursor ownersCursor;
    private @Nullable MergedCursor merged;
    private boolean restricted;

    /** Whether the view will call {@link #release} when its transaction ends. */
    private boolean held;

    /** A fork never looks at the tree again, which belongs to another thread. */
    private boolean forked;

    /** {@code reads} is told what is read, unless it is null. */
    TreeCursor(@Nullable ReadSet reads, TreeState tree) {
        this(reads, tree, tree.meter);
    }

    private TreeCursor(@Nullable ReadSet reads, TreeState tree, TreeMeter meter) {
        this.trail = reads == null ? null : new ReadTrail(reads, tree, this);
        this.meter = meter;
        this.view = tree.view;
        this.tree = tree;
    }

    /** For another thread, while the transaction only reads. */
    static TreeCursor fork(TreeState tree) {
        TreeCursor fork = new TreeCursor(null, tree, tree.require().meter.fork());
        BTree btree = tree.require().btree();
        if (btree != null && !tree.hasMergeData()) {
            fork.ownersCursor = new BTree(new ForkedPages(tree.view.pages), btree.root()).cursor();
        }
        fork.merged = MergedCursor.fork(tree);
        fork.forked = true;
        return fork;
    }

    private @Nullable BTreeCursor forScan(
            byte @Nullable [] key, int offset, int length, boolean inclusive, boolean forward) {
        if (trail != null) {
            trail.scanFrom(key, offset, length, inclusive, forward);
        }
        meter.sought();
        return forSeek();
    }

    private @Nullable BTreeCursor forStep(boolean forward) {
        if (trail != null) {
            trail.step(forward);
        }
        meter.stepped();
        return inPlace();
    }

    private @Nullable BTreeCursor forSeek() {
        if (seenSerial != view.serial) {
            look();
        }
        if (direct != usable) {
            direct = usable;
        }
        return direct;
    }

    private @Nullable BTreeCursor inPlace() {
        if (direct != null && seenSerial != view.serial) {
            BTreeCursor old = direct;
            look();
            if (usable != old) {
                direct = null;
                merged().reset();
                if (old.valid()) {
                    merged().park(old.keyArray(), old.keyOffset(), old.keyLength());
                }
            }
        }
        return direct;
    }

    private void look() {
        if (forked) {
            usable = restricted ? null : ownersCursor;
            seenSerial = view.serial;
            return;
        }
        BTree btree = tree.require().btree();
        if (btree == null || tree.hasMergeData() || restricted) {
            usable = null;
        } else {
            if (btree != owner) {
                owner = btree;
                ownersCursor = btree.cursor();
            }
            usable = ownersCursor;
        }
        seenSerial = view.serial;
    }

    private MergedCursor merged() {
        if (merged == null) {
            merged = new MergedCursor(tree);
        }
        return merged;
    }

    @Override
    public boolean first() {
        BTreeCursor cursor = forScan(null, 0, 0, true, true);
        return cursor != null ? cursor.first() : merged().seekAbove(LEAST_KEY, 0, 0, true);
    }

    @Override
    public boolean last() {
        if (trail != null) {
            trail.scanFrom(null, 0, 0, true, false);
        }
        BTreeCursor cursor = forSeek();
        if (cursor != null || merged().findKnownLast()) {
            meter.lookedUp();
            return cursor == null || cursor.last();
        }
        meter.sought();
        return merged().last();
    }

    @Override
    public boolean seek(byte[] key, int offset, int length) {
        if (trail != null) {
            trail.seek(key, offset, length);
        }
        meter.lookedUp();
        BTreeCursor cursor = forSeek();
        return cursor != null ? cursor.seek(key, offset, length) : merged().seek(key, offset, length);
    }

    @Override
    public boolean seekCeiling(byte[] key, int offset, int length) {
        BTreeCursor cursor = forScan(key, offset, length, true, true);
        return cursor != null ? cursor.seekCeiling(key, offset, length) : merged().seekAbove(key, offset, length, true);
    }

    @Override
    public boolean seekPrefix(byte[] prefix, int length, @Nullable KeyPrefix rule) {
        if (trail != null) {
            trail.scanFrom(prefix, 0, length, true, true);
        }
        if (rule == null) {
            meter.sought();
        } else {
            meter.lookedUp();
        }
        BTreeCursor cursor = forSeek();
        boolean found = cursor != null ? cursor.seekPrefix(prefix, length) : merged().seekPrefix(prefix, length, rule);
        if (!found && trail != null) {
            trail.missedPrefix(prefix, length);
        }
        return found;
    }

    @Override
    public boolean seekHigher(byte[] key, int offset, int length) {
        BTreeCursor cursor = forScan(key, offset, length, false, true);
        return cursor != null ? cursor.seekHigher(key, offset, length) : merged().seekAbove(key, offset, length, false);
    }

    @Override
    public boolean seekFloor(byte[] key, int offset, int length) {
        BTreeCursor cursor = forScan(key, offset, length, true, false);
        return cursor != null ? cursor.seekFloor(key, offset, length) : merged().seekBelow(key, offset, length, true);
    }

    @Override
    public boolean seekLower(byte[] key, int offset, int length) {
        BTreeCursor cursor = forScan(key, offset, length, false, false);
        return cursor != null ? cursor.seekLower(key, offset, length) : merged().seekBelow(key, offset, length, false);
    }

    @Override
    public boolean next() {
        BTreeCursor cursor = forStep(true);
        return cursor != null ? cursor.next() : merged().step(true);
    }

    @Override
    public boolean previous() {
        BTreeCursor cursor = forStep(false);
        return cursor != null ? cursor.previous() : merged().step(false);
    }

    @Override
    public long skip(long entries, boolean forward, byte @Nullable [] bound) {
        BTreeCursor cursor = forStep(forward);
        long moved = cursor != null ? cursor.skip(entries, forward, bound) : merged().skip(entries, forward, bound);
        meter.scanned(moved);
        if (trail != null && moved < entries) {
            trail.ranOut(bound);
        }
        return moved;
    }

    @Override
    public boolean refresh() {
        BTreeCursor cursor = inPlace();
        return cursor != null ? cursor.refresh() : merged().refresh();
    }

    @Override
    public boolean valid() {
        return direct != null ? direct.valid() : merged != null && merged.valid();
    }

    @Override
    public void reset() {
        if (trail != null) {
            trail.leave();
        }
        if (ownersCursor != null) {
            ownersCursor.reset();
        }
        if (merged != null) {
            merged.reset();
        }
    }

    @Override
    public void restrict(byte @Nullable [] low, byte @Nullable [] high) {
        if (trail != null) {
            trail.restrict(low, high);
        }
        restricted = low != null || high != null;
        seenSerial = -1;
        direct = null;
        merged().restrict(low, high);
    }

    @Override
    public void endScanAt(byte[] key, int offset, int length) {
        if (trail != null) {
            trail.endScanAt(key, offset, length);
        }
    }

    @Override
    public byte[] keyArray() {
        return direct != null ? direct.keyArray() : merged().key().bytes;
    }

    @Override
    public int keyOffset() {
        return direct != null ? direct.keyOffset() : 0;
    }

    @Override
    public int keyLength() {
        return direct != null ? direct.keyLength() : merged().key().length;
    }

    @Override
    public byte[] valueArray() {
        sawValue();
        return direct != null ? watched(direct.valueArray()) : merged().value().valueArray();
    }

    /** An array larger than any page is one in which the b-tree's cursor has put a large value together. */
    private byte[] watched(byte[] array) {
        if (array.length > MAX_PAGE_BYTES && !held && !forked) {
            held = true;
            view.hold(this);
        }
        return array;
    }

    @Override
    public void release() {
        held = false;
        if (ownersCursor != null) {
            ownersCursor.dropValue();
        }
    }

    @Override
    public int valueOffset() {
        return direct != null ? direct.valueOffset() : merged().value().valueOffset();
    }

    @Override
    public int valueLength() {
        sawValue();
        return direct != null ? direct.valueLength() : merged().value().valueLength();
    }

    @Override
    public int readValue(int from, byte[] into, int offset, int length) {
        sawValue();
        if (direct != null) {
            return direct.readValue(from, into, offset, length);
        }
        Objects.checkFromIndexSize(offset, length, into.length);
        if (from < 0) {
            throw new IndexOutOfBoundsException(from);
        }
        int count = Math.max(0, Math.min(length, valueLength() - from));
        if (count > 0) {
            merged().value().readValue(from, into, offset, count);
        }
        return count;
    }

    private void sawValue() {
        if (trail != null) {
            trail.sawValue();
        }
    }
}
