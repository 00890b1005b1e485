package dev.gemel.btree;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.page.Pages;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One connection's handle on a tree. It outlives transactions, and is for one thread at a time. There must be only one
 * for a tree and a {@link Pages}, since it is the handle that keeps its cursors right across writes.
 *
 * <p>Keys and values may have any length, zero too, and may point into what a cursor exposes. Each write ends with
 * {@link Pages#release()}. A write that throws may be half done: roll the transaction back.
 */
public final class BTree {
    /** Bounds what cursors that were abandoned without a reset can keep alive. */
    private static final int MAX_ATTACHED_CURSORS = 256;

    private final Nodes nodes;
    private @Nullable TreeWriter writer;

    /** The cursors that may be reading a page in place. */
    private @Nullable BTreeCursor[] attached = new BTreeCursor[4];

    private int attachedCount;

    public BTree(Pages pages, int root) {
        this.nodes = new Nodes(pages, root);
    }

    /** Makes an empty tree, and returns its root page, which names it. */
    public static int create(Pages pages) {
        int root = pages.allocate();
        new NodeFormat(pages.usableBytes()).initialize(pages.write(root), 0);
        pages.release();
        return root;
    }

    public int root() {
        return nodes.root;
    }

    public BTreeCursor cursor() {
        return new BTreeCursor(this, nodes);
    }

    /** Inserts or replaces an entry, and returns whether the key is new. */
    public boolean put(byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, int valueLength) {
        return put(key, keyOffset, keyLength, value, valueOffset, valueLength, true);
    }

    /** Inserts an entry and returns true, unless the key is there already. */
    public boolean putIfAbsent(
            byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, int valueLength) {
        return put(key, keyOffset, keyLength, value, valueOffset, valueLength, false);
    }

    @CompiledAlone
    private boolean put(
            byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, int valueLength, boolean replace) {
        Objects.checkFromIndexSize(keyOffset, keyLength, key.length);
        Objects.checkFromIndexSize(valueOffset, valueLength, value.length);
        try {
            return endWrite(beginWrite().put(key, keyOffset, keyLength, value, valueOffset, valueLength, replace));
        } catch (IndexOutOfBoundsException e) {
            throw nodes.corrupt(e);
        }
    }

    /** Removes an entry, and returns whether there was one. */
    public boolean delete(byte[] key, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, key.length);
        try {
            return endWrite(beginWrite().delete(key, offset, length));
        } catch (IndexOutOfBoundsException e) {
            throw nodes.corrupt(e);
        }
    }

    /** Adds bytes to the end of a value without rewriting its overflow pages. Returns false if there is no such key. */
    public boolean append(byte[] key, int keyOffset, int keyLength, byte[] more, int moreOffset, int moreLength) {
        Objects.checkFromIndexSize(keyOffset, keyLength, key.length);
        Objects.checkFromIndexSize(moreOffset, moreLength, more.length);
        try {
            return endWrite(beginWrite().append(key, keyOffset, keyLength, more, moreOffset, moreLength));
        } catch (IndexOutOfBoundsException e) {
            throw nodes.corrupt(e);
        }
    }

    /** Starts to fill this tree, which must be empty, from sorted input. */
    public BTreeBuilder builder() {
        if (!isEmpty()) {
            throw new StorageException(StorageException.Kind.MISUSE, "only an empty tree can be bulk-loaded");
        }
        return new BTreeBuilder(this, nodes);
    }

    /** Removes every entry, and frees every page but the root. */
    public void clear() {
        freeBelowRoot();
        nodes.format.initialize(nodes.pages.write(nodes.root), 0);
        nodes.pages.release();
    }

    /** Frees every page. The handle is of no more use, unless the transaction is rolled back. */
    public void drop() {
        freeBelowRoot();
        nodes.pages.free(nodes.root);
        nodes.pages.release();
    }

    /** Fills the leaves again, if they have come to have much free space. */
    public void pack() {
        detachCursors();
        nodes.shape++;
        try {
            new Compaction(nodes).pack(this);
        } catch (IndexOutOfBoundsException e) {
            throw nodes.corrupt(e);
        }
    }

    /** Moves the pages from a number on to lower free ones. Returns the root; if that has moved, the handle is of no more use. */
    public int lower(int limit) {
        detachCursors();
        nodes.shape++;
        try {
            return new Compaction(nodes).lower(limit);
        } catch (IndexOutOfBoundsException e) {
            throw nodes.corrupt(e);
        }
    }

    public boolean isEmpty() {
        return nodes.format.count(nodes.readRoot()) == 0;
    }

    /** Counts the entries, which reads every leaf but no cell. */
    public long count() {
        return new TreeWalk(nodes).count();
    }

    /** Estimates the number of entries from a few paths. It is exact for a tree of a few pages. */
    public long estimateCount() {
        return new TreeWalk(nodes).estimate(false);
    }

    /** Likewise for the keys from {@code low} up to but not including {@code high}. Null is no bound. */
    public double estimateCount(byte[] low, byte @Nullable [] high) {
        try {
            return new RangeSampler(nodes, low, high).estimate();
        } catch (IndexOutOfBoundsException e) {
            throw nodes.corrupt(e);
        }
    }

    /**
     * Gives ascending keys of such a range that are about {@code stride} entries apart, each with the number of entries
     * since the one before. They are separators, unless a leaf holds several strides.
     */
    public void sample(byte[] low, byte @Nullable [] high, double stride, ObjDoubleConsumer<byte[]> sink) {
        try {
            new RangeSampler(nodes, low, high).sample(stride, sink);
        } catch (IndexOutOfBoundsException e) {
            throw nodes.corrupt(e);
        }
    }

    /** Estimates the number of pages, overflow pages too, from a few paths. */
    public long estimatePages() {
        return new TreeWalk(nodes).estimate(true);
    }

    /**
     * Checks the whole tree. Damage is reported, not thrown.
     *
     * @param pageUsed is told of each page that the tree uses, once
     * @param problem is told of each fault
     * @return the number of entries found
     */
    public long check(IntConsumer pageUsed, Consumer<String> problem) {
        return new TreeCheck(nodes, pageUsed, problem).run();
    }

    /**
     * Makes each cursor copy its key, to find its place by later. Writes do this themselves; call it before anything
     * else that changes written pages in place, such as a rollback.
     */
    public void detachCursors() {
        while (attachedCount > 0) {
            Objects.requireNonNull(attached[--attachedCount]).detach();
            attached[attachedCount] = null;
        }
    }

    void attach(BTreeCursor cursor) {
        if (attachedCount == MAX_ATTACHED_CURSORS) {
            detachCursors();
        } else if (attachedCount == attached.length) {
            attached = Arrays.copyOf(attached, 2 * attachedCount);
        }
        attached[attachedCount++] = cursor;
    }

    private TreeWriter beginWrite() {
        detachCursors();
        if (writer == null) {
            writer = new TreeWriter(nodes);
        }
        return writer;
    }

    private boolean endWrite(boolean result) {
        nodes.pages.release();
        return result;
    }

    private void freeBelowRoot() {
        detachCursors();
        nodes.shape++;
        new TreeWalk(nodes).freeBelowRoot();
    }
}
