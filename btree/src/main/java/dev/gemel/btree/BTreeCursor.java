package dev.gemel.btree;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.Objects;

/**
 * A position in a tree. Each move returns whether the cursor is then on an entry.
 *
 * <p>The key and value are exposed in place, must not be changed, and are valid until the next move or write. The
 * position itself survives writes, commits and rollbacks: {@link #next} and {@link #previous} go on from the key that
 * the cursor was on, in the tree as it is now. A seek may be given the cursor's own key.
 */
public final class BTreeCursor {
    private final BTree tree;
    private final Nodes nodes;
    private final NodeFormat format;
    private final TreePath path;
    private final LeafCell cell = new LeafCell();

    private boolean valid;
    /** Whether the tree will tell this cursor before it changes. If not, {@link #index} and the cell may be stale. */
    private boolean attached;

    private int index;
    private int leafCount;
    /** Whether the cursor has only stepped within its leaf since {@link #valuesAhead}. */
    private boolean lookedAhead;

    /** Whether the key is at the start of {@link #keyBuffer} rather than in the cell. */
    private boolean keyCopied;

    private boolean valueCopied;
    private byte[] keyBuffer = Bytes.EMPTY;
    private byte[] valueBuffer = Bytes.EMPTY;

    BTreeCursor(BTree tree, Nodes nodes) {
        this.tree = tree;
        this.nodes = nodes;
        this.format = nodes.format;
        this.path = new TreePath(nodes, true);
    }

    public boolean valid() {
        return valid;
    }

    /** Leaves the current entry. The cursor can be used again. */
    public void reset() {
        valid = false;
    }

    public boolean first() {
        return seekEdge(false);
    }

    public boolean last() {
        return seekEdge(true);
    }

    /** Moves to the entry with exactly this key, or to none. */
    public boolean seek(byte[] key, int offset, int length) {
        int found = find(key, offset, length);
        return found >= 0 && moveTo(found);
    }

    /** Moves to the first entry at or after the key. */
    public boolean seekCeiling(byte[] key, int offset, int length) {
        int found = find(key, offset, length);
        return moveTo(found >= 0 ? found : ~found);
    }

    /** Moves to the first entry after the key. */
    public boolean seekHigher(byte[] key, int offset, int length) {
        int found = find(key, offset, length);
        return moveTo(found >= 0 ? found + 1 : ~found);
    }

    /** Moves to the last entry at or before the key. */
    public boolean seekFloor(byte[] key, int offset, int length) {
        int found = find(key, offset, length);
        return moveTo(found >= 0 ? found : ~found - 1);
    }

    /** Moves to the last entry before the key. */
    public boolean seekLower(byte[] key, int offset, int length) {
        int found = find(key, offset, length);
        return moveTo((found >= 0 ? found : ~found) - 1);
    }

    public boolean next() {
        if (!valid) {
            return false;
        }
        return isInPlace() ? step(index + 1) : seekHigher(keyArray(), keyOffset(), keyLength());
    }

    public boolean previous() {
        if (!valid) {
            return false;
        }
        return isInPlace() ? step(index - 1) : seekLower(keyArray(), keyOffset(), keyLength());
    }

    /**
     * Describes the current entry and those after it in its leaf, as far as the arrays have room, and returns how many.
     * Each value lies in {@link #leafArray} from its start to its end, or has no bytes there if it overflows.
     */
    @CompiledAlone
    public int valuesAhead(int[] starts, int[] ends) {
        if (!valid || !isInPlace()) {
            return 0;
        }
        byte[] leaf = cell.bytes;
        int count = Math.min(leafCount - index, starts.length);
        try {
            for (int i = 0; i < count; i++) {
                LeafCell.locateValue(leaf, format.cellOffset(leaf, index + i), format.usableBytes, starts, ends, i);
            }
        } catch (IndexOutOfBoundsException e) {
            throw nodes.corrupt(e);
        }
        lookedAhead = true;
        return count;
    }

    public byte[] leafArray() {
        return cell.bytes;
    }

    /** Moves on among the entries of the last {@link #valuesAhead}, or stays and returns false if they may have changed. */
    public boolean skip(int count) {
        return valid && lookedAhead && isInPlace() && step(index + count);
    }

    /**
     * Makes the value current again after a write. Returns false if the entry is gone; the cursor then keeps its key,
     * and can still move on from there.
     */
    public boolean refresh() {
        if (!valid || isInPlace()) {
            return valid;
        }
        copyKey();
        int found = find(keyBuffer, 0, cell.keyLength);
        if (found >= 0) {
            return moveTo(found);
        }
        // No index stands for a missing entry, so the next move must seek.
        index = -1;
        valid = true;
        return false;
    }

    public byte[] keyArray() {
        return keyCopied ? keyBuffer : cell.bytes;
    }

    public int keyOffset() {
        return keyCopied ? 0 : cell.keyOffset;
    }

    public int keyLength() {
        return cell.keyLength;
    }

    /** The array that holds the value. A value on overflow pages is read by the first call, and not before. */
    public byte[] valueArray() {
        return cell.localValueLength == cell.valueLength ? cell.bytes : copyValue();
    }

    public int valueOffset() {
        return cell.localValueLength == cell.valueLength ? cell.valueOffset : 0;
    }

    public int valueLength() {
        return cell.valueLength;
    }

    /**
     * Copies up to {@code length} bytes of the value, starting at {@code from}, and reads only the pages that hold them.
     * Returns how many there were.
     */
    public int readValue(int from, byte[] into, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, into.length);
        if (from < 0) {
            throw new IndexOutOfBoundsException(from);
        }
        openValue();
        int count = Math.max(0, Math.min(length, cell.valueLength - from));
        cell.copyValue(nodes.overflow, from, into, offset, count);
        return count;
    }

    /** Called by the tree before it changes. */
    void detach() {
        attached = false;
        if (valid) {
            copyKey();
        }
    }

    private boolean isInPlace() {
        return attached && index >= 0 && path.isCurrent();
    }

    private void copyKey() {
        if (!keyCopied) {
            keyBuffer = cell.copyKey(nodes.overflow, keyBuffer);
            keyCopied = true;
        }
    }

    private byte[] copyValue() {
        if (!valueCopied) {
            openValue();
            if (cell.localValueLength == cell.valueLength) {
                // A write has replaced the value with a short one.
                return cell.bytes;
            }
            valueBuffer = Bytes.sized(valueBuffer, cell.valueLength);
            cell.copyValue(nodes.overflow, 0, valueBuffer, 0, cell.valueLength);
            valueCopied = true;
        }
        return valueBuffer;
    }

    private void openValue() {
        if (!refresh()) {
            throw new StorageException(StorageException.Kind.MISUSE, "the cursor is not on an entry");
        }
        if (cell.overflows()) {
            nodes.overflow.open(cell);
        }
    }

    private boolean seekEdge(boolean last) {
        valid = false;
        try {
            path.seekEdge(last);
        } catch (IndexOutOfBoundsException e) {
            throw nodes.corrupt(e);
        }
        return moveTo(last ? format.count(path.leaf()) - 1 : 0);
    }

    @CompiledAlone
    private int find(byte[] key, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, key.length);
        valid = false;
        if (key == cell.bytes) {
            // The search may read another leaf into that very array.
            keyBuffer = Bytes.sized(keyBuffer, length);
            System.arraycopy(key, offset, keyBuffer, 0, length);
            key = keyBuffer;
            offset = 0;
        }
        try {
            return path.seek(key, offset, length);
        } catch (IndexOutOfBoundsException e) {
            throw nodes.corrupt(e);
        }
    }

    private boolean step(int target) {
        if (target < 0 || target >= leafCount) {
            return moveTo(target);
        }
        load(cell.bytes, target);
        return true;
    }

    /** Moves to an index of the path's leaf. One past either end means the nearest entry of the neighbouring leaf. */
    @CompiledAlone
    private boolean moveTo(int target) {
        valid = false;
        lookedAhead = false;
        if (target < 0 || target >= format.count(path.leaf())) {
            try {
                if (!path.stepLeaf(target >= 0)) {
                    return false;
                }
            } catch (IndexOutOfBoundsException e) {
                throw nodes.corrupt(e);
            }
            target = target >= 0 ? 0 : format.count(path.leaf()) - 1;
        }
        leafCount = format.count(path.leaf());
        load(path.leaf(), target);
        if (!attached) {
            tree.attach(this);
            attached = true;
        }
        valid = true;
        return true;
    }

    private void load(byte[] leaf, int target) {
        index = target;
        keyCopied = false;
        valueCopied = false;
        try {
            cell.parse(leaf, format.cellOffset(leaf, target), format.usableBytes);
        } catch (IndexOutOfBoundsException e) {
            valid = false;
            throw nodes.corrupt(e);
        }
        if (cell.localKeyLength != cell.keyLength) {
            boolean wasValid = valid;
            valid = false;
            copyKey();
            valid = wasValid;
        }
    }
}
