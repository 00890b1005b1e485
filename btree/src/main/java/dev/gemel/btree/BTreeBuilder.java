package dev.gemel.btree;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Fills an empty tree from the bottom up, with full pages that are each written once. The tree stays empty, and must
 * not be written, until {@link #finish}. To give up before that, roll the transaction back.
 */
public final class BTreeBuilder {
    private final BTree tree;
    private final Nodes nodes;
    private final NodeFormat format;
    private final CellEncoder encoder;
    private final LeafCell left = new LeafCell();
    private final LeafCell right = new LeafCell();

    /** The cells of the unwritten last node of each height. */
    private final List<CellList> open = new ArrayList<>();

    private final CellList leaf = new CellList();
    private byte[] lastKey = Bytes.EMPTY;
    private int lastKeyLength = -1;
    private boolean finished;

    BTreeBuilder(BTree tree, Nodes nodes) {
        this.tree = tree;
        this.nodes = nodes;
        this.format = nodes.format;
        this.encoder = new CellEncoder(nodes);
        open.add(leaf);
    }

    /** Adds an entry, whose key must be greater than the one before. */
    @CompiledAlone
    public void add(byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, int valueLength) {
        Objects.checkFromIndexSize(keyOffset, keyLength, key.length);
        Objects.checkFromIndexSize(valueOffset, valueLength, value.length);
        requireUnfinished();
        if (lastKeyLength >= 0 && Bytes.compare(lastKey, 0, lastKeyLength, key, keyOffset, keyLength) >= 0) {
            throw new StorageException(StorageException.Kind.MISUSE, "the keys of a bulk load must ascend");
        }
        lastKey = Bytes.sized(lastKey, keyLength);
        System.arraycopy(key, keyOffset, lastKey, 0, keyLength);
        lastKeyLength = keyLength;

        encoder.encode(key, keyOffset, keyLength, value, valueOffset, valueLength);
        addCell(encoder.bytes, 0, encoder.length);
    }

    /** Adds an entry as it lies in a leaf. */
    void addCell(byte[] bytes, int offset, int length) {
        int count = leaf.count();
        if (leaf.weight(0, count) + length + NodeFormat.SLOT_BYTES > format.room(0)) {
            int page = write(nodes.pages.allocate(), 0, count, 0);
            left.parse(leaf.bytes(), leaf.offset(count - 1), leaf.offset(count));
            right.parse(bytes, offset, offset + length);
            level(1).addSeparator(left, right, format.maxSeparatorBytes, page);
            leaf.clear();
            writeIfOverfull(1);
            nodes.pages.release();
        }
        leaf.add(bytes, offset, length);
    }

    /** Writes the right edge and the root, which makes the entries visible. */
    public void finish() {
        requireUnfinished();
        if (!tree.isEmpty()) {
            throw new StorageException(StorageException.Kind.MISUSE, "the tree was written during its bulk load");
        }
        finished = true;
        tree.detachCursors();
        nodes.shape++;
        int child = 0;
        for (int height = 0; height < open.size(); height++) {
            int page = height == open.size() - 1 ? nodes.root : nodes.pages.allocate();
            child = write(page, height, open.get(height).count(), child);
        }
        nodes.pages.release();
    }

    /** The cell that did not fit starts the next node, so that no node is left without one. */
    private void writeIfOverfull(int height) {
        CellList cells = open.get(height);
        int count = cells.count();
        if (cells.weight(0, count) <= format.room(height)) {
            return;
        }
        int page = write(nodes.pages.allocate(), height, count - 2, cells.child(count - 2));
        level(height + 1).addWithChild(cells.bytes(), cells.offset(count - 2), page);
        int offset = cells.offset(count - 1);
        int length = cells.length(count - 1);
        cells.clear();
        cells.add(cells.bytes(), offset, length);
        writeIfOverfull(height + 1);
    }

    private int write(int page, int height, int cellCount, int rightmostChild) {
        byte[] node = nodes.pages.write(page);
        format.initialize(node, height);
        format.fill(node, open.get(height), 0, cellCount);
        if (height > 0) {
            format.setChild(node, cellCount, rightmostChild);
        }
        return page;
    }

    private CellList level(int height) {
        if (height == open.size()) {
            open.add(new CellList());
        }
        return open.get(height);
    }

    private void requireUnfinished() {
        if (finished) {
            throw new StorageException(StorageException.Kind.MISUSE, "the bulk load is finished");
        }
    }
}
