package dev.gemel.btree;

import java.util.Arrays;

/** Copies of cells, end to end, on their way from some nodes to others. */
final class CellList {
    private byte[] bytes = Bytes.EMPTY;
    private int[] offsets = new int[8];
    private int count;

    void clear() {
        count = 0;
    }

    int count() {
        return count;
    }

    byte[] bytes() {
        return bytes;
    }

    /** Where cell {@code index} starts; for the count, where the last one ends. */
    int offset(int index) {
        return offsets[index];
    }

    int length(int index) {
        return offsets[index + 1] - offsets[index];
    }

    /** The room that cells {@code from} to {@code to}, exclusive, take in a node. */
    int weight(int from, int to) {
        return offsets[to] - offsets[from] + (to - from) * NodeFormat.SLOT_BYTES;
    }

    /** The child of an internal cell. */
    int child(int index) {
        return Bytes.i32(bytes, offsets[index + 1] - NodeFormat.POINTER_BYTES);
    }

    void add(byte[] cell, int offset, int length) {
        int at = reserve(length);
        System.arraycopy(cell, offset, bytes, at, length);
    }

    /** Adds an internal cell with the separator of the internal cell at {@code offset}, and another child. */
    void addWithChild(byte[] cell, int offset, int child) {
        int length = NodeFormat.separatorBytes(cell, offset);
        int at = reserve(length + NodeFormat.POINTER_BYTES);
        System.arraycopy(cell, offset, bytes, at, length);
        Bytes.putI32(bytes, at + length, child);
    }

    /** Adds an internal cell whose separator is omitted. */
    void addOmitted(int child) {
        int at = reserve(1 + NodeFormat.POINTER_BYTES);
        bytes[at] = 0;
        Bytes.putI32(bytes, at + 1, child);
    }

    /** Adds the internal cell for leaf {@code child}, which ends with {@code left} and is followed by {@code right}. */
    void addSeparator(LeafCell left, LeafCell right, int maxSeparatorBytes, int child) {
        int common = Arrays.mismatch(
                left.bytes,
                left.keyOffset,
                left.keyOffset + left.localKeyLength,
                right.bytes,
                right.keyOffset,
                right.keyOffset + right.localKeyLength);
        if (common < 0 || common >= maxSeparatorBytes) {
            addOmitted(child);
            return;
        }
        int length = common + 1;
        int at = reserve(Bytes.varintBytes(length + 1) + length + NodeFormat.POINTER_BYTES);
        at = Bytes.putVarint(bytes, at, length + 1);
        System.arraycopy(right.bytes, right.keyOffset, bytes, at, length);
        Bytes.putI32(bytes, at + length, child);
    }

    private int reserve(int length) {
        int at = offsets[count];
        if (at + length > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(at + length, 2 * bytes.length));
        }
        if (count + 1 == offsets.length) {
            offsets = Arrays.copyOf(offsets, 2 * offsets.length);
        }
        offsets[++count] = at + length;
        return at;
    }
}
