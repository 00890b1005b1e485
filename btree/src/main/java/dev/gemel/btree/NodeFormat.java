package dev.gemel.btree;

import dev.gemel.pager.io.Zeroes;

/** Reads and edits the header, footer and cell area of nodes of one page size. */
final class NodeFormat {
    static final int MAX_HEIGHT = 31;
    static final int SLOT_BYTES = 2;
    static final int POINTER_BYTES = 4;

    private static final int MARK = 0xA0;
    private static final int FOOTER_BYTES = 6;

    final int usableBytes;
    /** The room for cells and their slots that both kinds of node have. */
    final int capacity;

    final int maxCellBytes;
    final int maxSeparatorBytes;

    NodeFormat(int usableBytes) {
        this.usableBytes = usableBytes;
        this.capacity = usableBytes - FOOTER_BYTES - headerBytes(1);
        this.maxCellBytes = capacity / 2 - SLOT_BYTES;
        this.maxSeparatorBytes = capacity / 8 - 8;
    }

    /** The node's height, which is outside 0 to {@link #MAX_HEIGHT} if the page is no node. */
    static int height(byte[] node) {
        return (node[0] & 0xFF) - MARK;
    }

    static int headerBytes(int height) {
        return height == 0 ? 1 : 1 + POINTER_BYTES;
    }

    /** Makes {@code node} an empty node. Old contents are wiped, so a page's bytes depend only on what it holds. */
    void initialize(byte[] node, int height) {
        Zeroes.fill(node, 0, usableBytes);
        node[0] = (byte) (MARK + height);
        setFooter(node, 0, room(height), headerBytes(height));
    }

    /** The free bytes of an empty node. */
    int room(int height) {
        return usableBytes - FOOTER_BYTES - headerBytes(height);
    }

    int count(byte[] node) {
        return Bytes.u16(node, usableBytes - 2);
    }

    int freeBytes(byte[] node) {
        return Bytes.u16(node, usableBytes - 4);
    }

    int gapOffset(byte[] node) {
        return Bytes.u16(node, usableBytes - 6);
    }

    int cellOffset(byte[] node, int index) {
        return Bytes.u16(node, slot(index));
    }

    /** The size of the gap, which is negative in a damaged node. */
    int gapBytes(byte[] node) {
        return slot(count(node) - 1) - gapOffset(node);
    }

    boolean isUnderfull(byte[] node) {
        return freeBytes(node) > capacity - capacity / 3;
    }

    /** The child left of separator {@code index}, or the rightmost child if {@code index} is the count. */
    int child(byte[] node, int index) {
        return Bytes.i32(node, pointerOffset(node, index));
    }

    void setChild(byte[] node, int index, int page) {
        Bytes.putI32(node, pointerOffset(node, index), page);
    }

    private int pointerOffset(byte[] node, int index) {
        if (index == count(node)) {
            return 1;
        }
        int offset = cellOffset(node, index);
        return offset + separatorBytes(node, offset);
    }

    /** The size of an internal cell without its child pointer. */
    static int separatorBytes(byte[] bytes, int offset) {
        int code = Bytes.varint(bytes, offset);
        if (code > bytes.length) {
            throw new IndexOutOfBoundsException("a separator is longer than its page");
        }
        return code == 0 ? 1 : Bytes.varintBytes(code) + code - 1;
    }

    /** Inserts a cell, for which the gap must have room. */
    void insert(byte[] node, int index, byte[] cell, int offset, int length) {
        int count = count(node);
        int at = gapOffset(node);
        if (gapBytes(node) < length + SLOT_BYTES) {
            throw new IndexOutOfBoundsException("a node has less room than its footer says");
        }
        System.arraycopy(cell, offset, node, at, length);
        if (index < count) {
            System.arraycopy(node, slot(count - 1), node, slot(count), (count - index) * SLOT_BYTES);
        }
        Bytes.putU16(node, slot(index), at);
        setFooter(node, count + 1, freeBytes(node) - length - SLOT_BYTES, at + length);
    }

    /** Fills an empty node with the cells {@code from} to {@code to}, exclusive, which must fit. */
    void fill(byte[] node, CellList cells, int from, int to) {
        int at = gapOffset(node);
        int start = cells.offset(from);
        int length = cells.offset(to) - start;
        int free = freeBytes(node) - cells.weight(from, to);
        if (free < 0) {
            throw new IndexOutOfBoundsException("cells overlap");
        }
        System.arraycopy(cells.bytes(), start, node, at, length);
        for (int i = from; i < to; i++) {
            Bytes.putU16(node, slot(i - from), at + cells.offset(i) - start);
        }
        setFooter(node, to - from, free, at + length);
    }

    /** Removes a cell of {@code length} bytes. It leaves a hole unless it borders on the gap. */
    void remove(byte[] node, int index, int length) {
        int count = count(node);
        int offset = cellOffset(node, index);
        int gap = gapOffset(node);
        System.arraycopy(node, slot(count - 1), node, slot(count - 2), (count - 1 - index) * SLOT_BYTES);
        setFooter(node, count - 1, freeBytes(node) + length + SLOT_BYTES, offset + length == gap ? offset : gap);
    }

    private int slot(int index) {
        return usableBytes - FOOTER_BYTES - SLOT_BYTES - index * SLOT_BYTES;
    }

    private void setFooter(byte[] node, int count, int freeBytes, int gapOffset) {
        Bytes.putU16(node, usableBytes - 2, count);
        Bytes.putU16(node, usableBytes - 4, freeBytes);
        Bytes.putU16(node, usableBytes - 6, gapOffset);
    }
}
