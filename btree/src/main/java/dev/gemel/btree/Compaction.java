package dev.gemel.btree;

import dev.gemel.pager.page.Pages;

/** Makes a tree take fewer pages, and lower ones. Cells move as they are, so their overflow pages need not be rewritten. */
final class Compaction {
    /** A tree is packed again if more than one part in this many of its leaves is free. */
    private static final int LOOSE_SHARE = 16;

    private final Nodes nodes;
    private final Pages pages;
    private final NodeFormat format;
    private final LeafCell cell = new LeafCell();
    private final byte[] scratch;
    private final byte[] leaf;
    private long leaves;
    private long freeBytes;

    Compaction(Nodes nodes) {
        this.nodes = nodes;
        this.pages = nodes.pages;
        this.format = nodes.format;
        this.scratch = new byte[pages.pageBytes()];
        this.leaf = new byte[pages.pageBytes()];
    }

    /** Fills the leaves, unless that would gain little. */
    void pack(BTree tree) {
        byte[] root = nodes.readRoot().clone();
        measure(root);
        if (freeBytes >= format.capacity && freeBytes * LOOSE_SHARE > leaves * format.capacity) {
            format.initialize(pages.write(nodes.root), 0);
            BTreeBuilder builder = new BTreeBuilder(tree, nodes);
            drain(root, builder);
            builder.finish();
        }
    }

    private void measure(byte[] node) {
        int height = NodeFormat.height(node);
        if (height == 0) {
            leaves++;
            freeBytes += format.freeBytes(node);
        }
        for (int i = 0; height > 0 && i <= format.count(node); i++) {
            measure(nodes.read(format.child(node, i), height - 1, height == 1 ? scratch : null));
        }
    }

    /** Takes a copy of a node. Each page below it is freed as it is read, so that the builder can have it. */
    private void drain(byte[] node, BTreeBuilder builder) {
        int height = NodeFormat.height(node);
        for (int i = 0; height == 0 && i < format.count(node); i++) {
            cell.parse(node, format.cellOffset(node, i), format.usableBytes);
            builder.addCell(node, cell.offset, cell.size());
        }
        for (int i = 0; height > 0 && i <= format.count(node); i++) {
            byte[] copy = copyOf(format.child(node, i), height - 1);
            pages.free(format.child(node, i));
            drain(copy, builder);
        }
    }

    private byte[] copyOf(int page, int height) {
        byte[] copy = height == 0 ? leaf : new byte[pages.pageBytes()];
        System.arraycopy(nodes.read(page, height, scratch), 0, copy, 0, copy.length);
        return copy;
    }

    /** Moves the pages from {@code limit} on to the lowest free ones, and returns where the root is then. */
    int lower(int limit) {
        return lower(nodes.root, nodes.readRoot().clone(), limit);
    }

    private int lower(int from, byte[] node, int limit) {
        int page = lower(from, limit);
        int height = NodeFormat.height(node);
        for (int i = 0; height == 0 && i < format.count(node); i++) {
            cell.parse(node, format.cellOffset(node, i), format.usableBytes);
            if (cell.overflows()) {
                nodes.overflow.open(cell);
                if (nodes.overflow.move(each -> lower(each, limit))) {
                    nodes.overflow.putArray(pages.write(page), cell.arrayOffset);
                }
            }
        }
        for (int i = 0; height > 0 && i <= format.count(node); i++) {
            int child = format.child(node, i);
            int moved = lower(child, copyOf(child, height - 1), limit);
            if (moved != child) {
                format.setChild(pages.write(page), i, moved);
            }
        }
        return page;
    }

    private int lower(int page, int limit) {
        if (page < limit) {
            return page;
        }
        int target = pages.allocate();
        if (target < page) {
            System.arraycopy(pages.read(page, scratch), 0, pages.write(target), 0, format.usableBytes);
        }
        pages.free(Math.max(page, target));
        pages.release();
        return Math.min(page, target);
    }
}
