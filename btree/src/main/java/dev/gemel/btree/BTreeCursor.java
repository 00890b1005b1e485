package dev.gemel.btree;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A position in a tree. Each move returns whether the cursor is then on an entry.
 *
 * <p>The key and value are exposed in place, must not be changed, and are valid until the next move or write. The
 * position itself survives writes, commits and rollbacks: {@link #next} and {@link #previous} go on from the key that
 * the cursor was on, in the tree as it is now. A seek may be given the cursor's own key.
 */
public final class BTreeCursor {
    private static final int MAX_KEPT_BYTES = 16 << 10;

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

    /** Leaves the current entry, and lets go of its key and value if they are large. The cursor can be used again. */
    public void reset() {
        valid = false;
        dropValue();
        if (keyBuffer.length > MAX_KEPT_BYTES) {
            keyBuffer = Bytes.EMPTY;
        }
    }

    /** Lets go of the copy of a large value, and keeps the position. */
    public void dropValue() {
        if (valueBuffer.length > MAX_KEPT_BYTES) {
            valueBuffer = Bytes.EMPTY;
            valueCopied = false;
        }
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

    /** Moves to the first entry whose key starts with these bytes, or to none. */
    public boolean seekPrefix(byte[] prefix, int length) {
        valid = seekCeiling(prefix, 0, length)
                && keyLength() >= length
                && Arrays.equals(keyArray(), keyOffset(), keyOffset() + length, prefix, 0, length);
        return valid;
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

    /** The array in which the current entry's cell lies. */
    public byte[] leafArray() {
        return cell.bytes;
    }

    /**
     * Stores where the key and value of the current entry lie in {@link #leafArray}, and those of the entries after it in
     * its leaf, up to the first that has overflow pages. It stays on the last of them, and returns how many there were.
     * The cursor must have just moved.
     */
    @CompiledAlone
    public int readCells(int most, int[] keyStarts, int[] keyEnds, int[] valueStarts, int[] valueEnds) {
        byte[] leaf = cell.bytes;
        int limit = format.usableBytes;
        int count = 0;
        try {
            for (int first = index, end = Math.min(most, leafCount - first); count < end; count++) {
                int at = format.cellOffset(leaf, first + count);
                int keyCode = Bytes.varint(leaf, at);
                int keyStart = at + Bytes.varintBytes(keyCode);
                int keyEnd = keyStart + keyCode - 1;
                int valueCode = keyCode == 0 ? 0 : Bytes.varint(leaf, keyEnd);
                if (valueCode == 0) {
                    break;
                }
                int valueStart = keyEnd + Bytes.varintBytes(valueCode);
                if (valueCode - 1 > limit - valueStart) {
                    throw new IndexOutOfBoundsException("a cell runs past its page");
                }
                keyStarts[count] = keyStart;
                keyEnds[count] = keyEnd;
                valueStarts[count] = valueStart;
                valueEnds[count] = valueStart + valueCode - 1;
            }
        } catch (IndexOutOfBoundsException e) {
            throw nodes.corrupt(e);
        }
        if (count > 1) {
            load(leaf, index + count - 1);
        }
        return count;
    }

    /** Where the part of the value that is not on overflow pages starts in {@link #leafArray}. */
    public int localValueOffset() {
        return cell.valueOffset;
    }

    public int localValueLength() {
        return cell.localValueLength;
    }

    /**
     * Moves by up to that many entries, and looks at two cells of each leaf on the way. It stays on the last entry
     * reached, and moves neither forward onto a key at or above the bound nor backward onto one below it. Returns how
     * many entries it moved.
     */
    public long skip(long entries, boolean forward, byte @Nullable [] bound) {
        if (!valid || entries <= 0) {
            return 0;
        }
        long moved = 0;
        if (!refresh()) {
            if (!leaveDeletedKey(forward, bound)) {
                return 0;
            }
            moved++;
        }
        int sign = forward ? 1 : -1;
        while (moved < entries) {
            int from = index;
            int steps = (int) Math.min(forward ? leafCount - 1 - from : from, entries - moved);
            if (steps > 0) {
                step(from + sign * steps);
                if (isPast(forward, bound)) {
                    return moved + stepUpTo(from, steps, forward, bound);
                }
                moved += steps;
            } else if (!moveTo(from + sign)) {
                moveTo(from);
                break;
            } else if (isPast(forward, bound)) {
                moveTo(index - sign);
                break;
            } else {
                moved++;
            }
        }
        return moved;
    }

    /** Takes one step from a key that has no entry any more, or else keeps that key and returns false. */
    private boolean leaveDeletedKey(boolean forward, byte @Nullable [] bound) {
        byte[] key = Arrays.copyOf(keyBuffer, cell.keyLength);
        if ((forward ? next() : previous()) && !isPast(forward, bound)) {
            return true;
        }
        keyBuffer = key;
        keyCopied = true;
        cell.keyLength = key.length;
        index = -1;
        valid = true;
        return false;
    }

    /** Goes as far from an index as the bound allows, which is fewer than {@code tooMany} steps, and returns how far. */
    private int stepUpTo(int from, int tooMany, boolean forward, byte @Nullable [] bound) {
        int allowed = 0;
        while (tooMany - allowed > 1) {
            int middle = (allowed + tooMany) >>> 1;
            step(forward ? from + middle : from - middle);
            if (isPast(forward, bound)) {
                tooMany = middle;
            } else {
                allowed = middle;
            }
        }
        step(forward ? from + allowed : from - allowed);
        return allowed;
    }

    private boolean isPast(boolean forward, byte @Nullable [] bound) {
        return bound != null
                && (Bytes.compare(keyArray(), keyOffset(), keyLength(), bound, 0, bound.length) >= 0) == forward;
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
    @CompiledAlone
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
            return stepToNeighbour(target);
        }
        load(cell.bytes, target);
        return true;
    }

    @CompiledAlone
    private boolean stepToNeighbour(int target) {
        boolean found = moveTo(target);
        path.prefetch();
        return found;
    }

    /** Moves to an index of the path's leaf. One past either end means the nearest entry of the neighbouring leaf. */
    @CompiledAlone
    private boolean moveTo(int target) {
        valid = false;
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
