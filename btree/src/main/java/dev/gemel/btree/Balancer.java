package dev.gemel.btree;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.page.Pages;

/**
 * Puts cells into nodes, and restores the tree's shape when a node has too much or too little.
 *
 * <p>A full node first shares with its emptier neighbour, and only when both are nearly full do two become three. That
 * keeps pages over 80% full under random inserts, where plain halving gives 69%. A node that grows at the tree's right
 * edge is left full instead.
 *
 * <p>In a list of an internal node's cells, the rightmost child is one more cell, with the separator that follows the
 * node in its parent. So lists of neighbours can be joined and cut anywhere.
 */
final class Balancer {
    /** Above this fill, sharing would gain too little room to be worth the work. */
    private static final int MAX_SHARED_FILL_PERCENT = 92;

    /** Two nodes and what is added to them need three pages. Needing more than this many means damage. */
    private static final int MAX_PAGES = 4;

    private final Nodes nodes;
    private final Pages pages;
    private final NodeFormat format;
    private final LeafCell left = new LeafCell();
    private final LeafCell right = new LeafCell();

    /** The cells waiting to go into the node being worked on: a new entry, or the separators from the level below. */
    private final CellList pending = new CellList();

    private final CellList cells = new CellList();
    private final int[] earliestStart = new int[MAX_PAGES + 1];
    private final int[] cuts = new int[MAX_PAGES + 1];
    private final int[] targets = new int[MAX_PAGES];

    Balancer(Nodes nodes) {
        this.nodes = nodes;
        this.pages = nodes.pages;
        this.format = nodes.format;
    }

    /** Inserts a cell at {@code index} of {@code leaf}, which is the path's leaf opened for writing. */
    @CompiledAlone
    void insert(TreePath path, byte[] leaf, int index, byte[] cell, int length) {
        if (makeRoom(leaf, length + NodeFormat.SLOT_BYTES)) {
            format.insert(leaf, index, cell, 0, length);
        } else {
            pending.clear();
            pending.add(cell, 0, length);
            balance(path, index);
        }
    }

    /** Merges or refills the path's leaf, if it has shrunk too far. */
    void shrunk(TreePath path) {
        if (path.rootHeight > 0 && format.isUnderfull(path.leaf())) {
            pending.clear();
            balance(path, 0);
        }
    }

    /** Works upward from a leaf that is underfull, or has no room for the pending cell at {@code index}. */
    @CompiledAlone
    private void balance(TreePath path, int index) {
        nodes.shape++;
        boolean appending = pending.count() > 0 && index == format.count(path.leaf()) && path.isRightmost(0);
        for (int height = 0; height < path.rootHeight; height++) {
            index = appending ? splitOffEnd(path, height) : redistribute(path, height, index);
            byte[] parent = pages.write(path.page[height + 1]);
            if (insertPending(parent, index)) {
                if (height + 1 == path.rootHeight) {
                    collapseRoot(parent);
                    return;
                } else if (appending || !format.isUnderfull(parent)) {
                    return;
                }
            }
        }
        splitRoot(path.rootHeight, index, appending);
    }

    private boolean insertPending(byte[] node, int index) {
        if (!makeRoom(node, pending.weight(0, pending.count()))) {
            return false;
        }
        for (int i = 0; i < pending.count(); i++) {
            format.insert(node, index + i, pending.bytes(), pending.offset(i), pending.length(i));
        }
        pending.clear();
        return true;
    }

    /** Makes the gap {@code bytes} wide, closing holes if need be. Returns false if the node has not that much. */
    private boolean makeRoom(byte[] node, int bytes) {
        if (format.gapBytes(node) >= bytes) {
            return true;
        } else if (format.freeBytes(node) < bytes) {
            return false;
        }
        int height = NodeFormat.height(node);
        cells.clear();
        gather(node, -1);
        if (height > 0) {
            cells.addOmitted(format.child(node, format.count(node)));
        }
        store(node, height, 0, cells.count());
        return true;
    }

    /** Gives the pending cell a new last node. Returns where the separator, now pending, goes in the parent. */
    @CompiledAlone
    private int splitOffEnd(TreePath path, int height) {
        int page = path.page[height];
        byte[] node = pages.read(page);
        int last = format.count(node) - 1;
        int newPage = pages.allocate();
        byte[] newNode = pages.write(newPage);
        format.initialize(newNode, height);
        format.fill(newNode, pending, 0, pending.count());
        pending.clear();
        if (height == 0) {
            left.parse(node, format.cellOffset(node, last), format.usableBytes);
            right.parse(newNode, format.cellOffset(newNode, 0), format.usableBytes);
            pending.addSeparator(left, right, format.maxSeparatorBytes, page);
        } else {
            format.setChild(newNode, format.count(newNode), format.child(node, last + 1));
            pending.addWithChild(node, format.cellOffset(node, last), page);
            node = pages.write(page);
            format.setChild(node, last + 1, format.child(node, last));
            format.remove(node, last, cellBytes(node, last));
        }
        int index = path.child[height + 1];
        format.setChild(pages.write(path.page[height + 1]), index, newPage);
        return index;
    }

    /**
     * Spreads a node, the cells pending at its {@code index} and a neighbour over as many pages as they need. Returns
     * where their separators, now pending, go in the parent.
     */
    private int redistribute(TreePath path, int height, int index) {
        byte[] parent = pages.write(path.page[height + 1]);
        int position = path.child[height + 1];
        int first = pairWithEmptierNeighbour(parent, position);
        cells.clear();
        for (int i = 0; i < 2; i++) {
            targets[i] = format.child(parent, first + i);
            boolean own = first + i == position;
            byte[] node = own ? pages.read(targets[i]) : nodes.read(targets[i], height, null);
            gather(node, own ? index : -1);
            if (height > 0 && i == 0) {
                cells.addWithChild(parent, format.cellOffset(parent, first), format.child(node, format.count(node)));
            } else if (height > 0) {
                cells.addOmitted(format.child(node, format.count(node)));
            }
        }
        if (targets[0] == targets[1]) {
            throw nodes.corrupt("page " + targets[0] + " is its own neighbour");
        }
        boolean crowded = pending.count() > 0
                && cells.weight(0, cells.count()) * 100 > 2 * format.capacity * MAX_SHARED_FILL_PERCENT;
        int pageCount = cutEvenly(height, crowded ? 3 : 1);
        distribute(height, 2, pageCount);
        format.remove(parent, first, cellBytes(parent, first));
        format.setChild(parent, first, targets[pageCount - 1]);
        return first;
    }

    /** Returns the position of the left one of the pair. */
    private int pairWithEmptierNeighbour(byte[] parent, int position) {
        if (position == 0) {
            return 0;
        } else if (position == format.count(parent)) {
            return position - 1;
        }
        int leftFree = format.freeBytes(nodes.readChild(parent, position - 1));
        return leftFree >= format.freeBytes(nodes.readChild(parent, position + 1)) ? position - 1 : position;
    }

    /** Moves the root's cells and the pending ones to new pages, so that the root keeps its page number. */
    private void splitRoot(int height, int index, boolean appending) {
        if (height == NodeFormat.MAX_HEIGHT) {
            throw nodes.corrupt("it is higher than a file has pages for");
        }
        byte[] root = pages.write(nodes.root);
        cells.clear();
        gather(root, index);
        if (height > 0) {
            cells.addOmitted(format.child(root, format.count(root)));
        }
        int pageCount = cutEvenly(height, 2);
        if (appending && pageCount == 2) {
            cuts[1] = cells.count() - minCells(height);
        }
        distribute(height, 0, pageCount);
        format.initialize(root, height + 1);
        format.fill(root, pending, 0, pending.count());
        format.setChild(root, pending.count(), targets[pageCount - 1]);
    }

    /** Lets the root take the place of its child, if it has only one. */
    private void collapseRoot(byte[] root) {
        if (format.count(root) == 0) {
            int child = format.child(root, 0);
            System.arraycopy(nodes.readChild(root, 0), 0, root, 0, format.usableBytes);
            pages.free(child);
        }
    }

    /** Adds a node's cells to the list, with the pending ones at {@code pendingIndex} unless that is negative. */
    private void gather(byte[] node, int pendingIndex) {
        int count = format.count(node);
        int start = cells.offset(cells.count());
        for (int i = 0; i <= count; i++) {
            for (int j = 0; i == pendingIndex && j < pending.count(); j++) {
                cells.add(pending.bytes(), pending.offset(j), pending.length(j));
            }
            if (i < count) {
                cells.add(node, format.cellOffset(node, i), cellBytes(node, i));
            }
            if (cells.offset(cells.count()) - start > 2 * format.usableBytes) {
                throw nodes.corrupt("cells overlap");
            }
        }
    }

    private int cellBytes(byte[] node, int index) {
        int offset = format.cellOffset(node, index);
        if (NodeFormat.height(node) > 0) {
            return NodeFormat.separatorBytes(node, offset) + NodeFormat.POINTER_BYTES;
        }
        left.parse(node, offset, format.usableBytes);
        return left.size();
    }

    /** Cuts the list into the fewest pages, but at least {@code minPages}, of about equal weight. Returns how many. */
    private int cutEvenly(int height, int minPages) {
        int count = cells.count();
        int pageCount = 0;
        // The last k pages can hold the cells from earliestStart[k] on, and no more.
        earliestStart[0] = count;
        while (earliestStart[pageCount] > 0 || pageCount < minPages) {
            int end = earliestStart[pageCount];
            int start = end;
            while (start > 0 && fits(height, start - 1, end)) {
                start--;
            }
            if (++pageCount > MAX_PAGES || count < pageCount * minCells(height)) {
                throw nodes.corrupt("a node has cells of impossible sizes");
            }
            earliestStart[pageCount] = start;
        }
        for (int i = 0; i < pageCount - 1; i++) {
            int after = pageCount - 1 - i;
            int start = cuts[i];
            int share = cells.weight(start, count) / (after + 1);
            int end = Math.max(start + minCells(height), earliestStart[after]);
            while (end < count - after * minCells(height)
                    && cells.weight(start, end) + cells.length(end) / 2 < share
                    && fits(height, start, end + 1)) {
                end++;
            }
            cuts[i + 1] = end;
        }
        cuts[pageCount] = count;
        return pageCount;
    }

    private static int minCells(int height) {
        return height == 0 ? 1 : 2;
    }

    private boolean fits(int height, int from, int to) {
        return cells.weight(from, height == 0 ? to : to - 1) <= format.room(height);
    }

    /** Writes the list as it was cut, reusing the first {@code oldPages} targets, and leaves the separators pending. */
    private void distribute(int height, int oldPages, int pageCount) {
        pending.clear();
        for (int i = pageCount; i < oldPages; i++) {
            pages.free(targets[i]);
        }
        for (int i = 0; i < pageCount; i++) {
            if (i >= oldPages) {
                targets[i] = pages.allocate();
            }
            int end = cuts[i + 1];
            store(pages.write(targets[i]), height, cuts[i], end);
            if (i < pageCount - 1 && height > 0) {
                pending.addWithChild(cells.bytes(), cells.offset(end - 1), targets[i]);
            } else if (i < pageCount - 1) {
                left.parse(cells.bytes(), cells.offset(end - 1), cells.offset(end));
                right.parse(cells.bytes(), cells.offset(end), cells.offset(end + 1));
                pending.addSeparator(left, right, format.maxSeparatorBytes, targets[i]);
            }
        }
    }

    private void store(byte[] node, int height, int from, int to) {
        format.initialize(node, height);
        format.fill(node, cells, from, height == 0 ? to : to - 1);
        if (height > 0) {
            format.setChild(node, to - 1 - from, cells.child(to - 1));
        }
    }
}
