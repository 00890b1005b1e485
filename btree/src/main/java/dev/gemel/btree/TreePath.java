package dev.gemel.btree;

import dev.gemel.pager.jit.CompiledAlone;
import org.jspecify.annotations.Nullable;

/** A way from the root to a place in a leaf, and the moves that find one. Arrays are indexed by height. */
final class TreePath {
    /** After this many steps from leaf to leaf with no search, it is a long scan. */
    private static final int LONG_SCAN_LEAVES = 64;

    private static final int CACHE_LINE_BYTES = 64;

    private final Nodes nodes;
    private final NodeFormat format;
    private final boolean usesScratch;
    private final NodeSearch leaves;
    private final NodeSearch branches;
    private byte @Nullable [] scratch;

    int[] page = new int[0];
    byte[][] node = new byte[0][];
    /** The child taken in each internal node. */
    int[] child = new int[0];

    int rootHeight;

    /** The path's arrays are the tree's current ones while both of these stand. */
    private long epoch;

    private long shape = -1;

    /** Whether the last two searches ended in one leaf, which makes it worth trying that leaf first. */
    private boolean clustered;

    private int leafSteps;
    /** Keeps the compiler from dropping the loads of {@link #prefetch}. */
    private int prefetched;

    TreePath(Nodes nodes, boolean usesScratch) {
        this.nodes = nodes;
        this.format = nodes.format;
        this.usesScratch = usesScratch;
        this.leaves = new NodeSearch(nodes);
        this.branches = new NodeSearch(nodes);
    }

    byte[] leaf() {
        return node[0];
    }

    boolean isCurrent() {
        return shape == nodes.shape && epoch == nodes.pages.epoch();
    }

    /** Returns the leaf for changing. The path stays current, provided that it was. */
    byte[] writeLeaf() {
        boolean current = isCurrent();
        byte[] leaf = nodes.pages.write(page[0]);
        node[0] = leaf;
        if (current) {
            epoch = nodes.pages.epoch();
        }
        return leaf;
    }

    /** Leads to the leaf where a key belongs. Returns its index there, or the complement of where it would go. */
    @CompiledAlone
    int seek(byte[] key, int offset, int length) {
        long head = Bytes.head(key, offset, length);
        boolean current = isCurrent();
        if (current && clustered) {
            byte[] leaf = node[0];
            int count = format.count(leaf);
            if (count > 0) {
                int order = leaves.compare(leaf, count - 1, head, key, offset, length);
                if (order < 0 && isRightmost(0)) {
                    return ~count;
                } else if (order >= 0 && leaves.compare(leaf, 0, head, key, offset, length) <= 0) {
                    return leaves.find(leaf, head, key, offset, length);
                }
            }
        }
        int previousLeaf = page.length == 0 ? 0 : page[0];
        begin(current);
        for (int height = rootHeight; height > 0; height--) {
            int found = branches.find(node[height], head, key, offset, length);
            descend(height, found >= 0 ? found + 1 : ~found, current);
        }
        clustered = page[0] == previousLeaf;
        if (!clustered && rootHeight > 1 && !leaves.guessesWell()) {
            // Each step of the search would wait for a miss of its own.
            touch(node[0]);
        }
        shape = nodes.shape;

        return leaves.find(node[0], head, key, offset, length);
    }

    /** Leads to the first or the last leaf. */
    void seekEdge(boolean last) {
        boolean current = isCurrent();
        begin(current);
        descendEdge(rootHeight, last, current);
        shape = nodes.shape;
    }

    /** Moves a current path to the next or previous leaf. If there is none, it stays and returns false. */
    @CompiledAlone
    boolean stepLeaf(boolean forward) {
        for (int height = 1; height <= rootHeight; height++) {
            if (forward ? child[height] < format.count(node[height]) : child[height] > 0) {
                shape = -1;
                leafSteps = Math.min(leafSteps + 1, LONG_SCAN_LEAVES);
                descend(height, child[height] + (forward ? 1 : -1), false);
                descendEdge(height - 1, !forward, false);
                shape = nodes.shape;
                return true;
            }
        }
        return false;
    }

    /**
     * For a scan that is about to read all of its leaf. Cache misses that are started together overlap. Met one row at a
     * time, they would be most of its cost.
     */
    void prefetch() {
        if (leafSteps > 1) {
            touch(node[0]);
        }
    }

    private void touch(byte[] leaf) {
        if (leaf != scratch) {
            int sum = prefetched;
            for (int at = 0; at < leaf.length; at += CACHE_LINE_BYTES) {
                sum += leaf[at];
            }
            prefetched = sum;
        }
    }

    /** Whether the path's node at {@code height} is the last of that height. */
    boolean isRightmost(int height) {
        for (int above = height + 1; above <= rootHeight; above++) {
            if (child[above] != format.count(node[above])) {
                return false;
            }
        }
        return true;
    }

    /** Starts at the root. The path is not current until the caller says so, in case a read fails on the way. */
    @CompiledAlone
    private void begin(boolean current) {
        shape = -1;
        leafSteps = 0;
        if (current) {
            return;
        }
        epoch = nodes.pages.epoch();
        byte[] root = nodes.readRoot();
        rootHeight = NodeFormat.height(root);
        if (rootHeight >= page.length) {
            child = new int[rootHeight + 1];
            node = new byte[rootHeight + 1][];
            // Last, so that running out of memory above leaves all three to be made again.
            page = new int[rootHeight + 1];
        }
        page[rootHeight] = nodes.root;
        node[rootHeight] = root;
    }

    private void descendEdge(int from, boolean last, boolean current) {
        for (int height = from; height > 0; height--) {
            descend(height, last ? format.count(node[height]) : 0, current);
        }
    }

    private void descend(int height, int index, boolean current) {
        child[height] = index;
        int below = format.child(node[height], index);
        if (!current || page[height - 1] != below) {
            if (usesScratch && scratch == null) {
                scratch = new byte[nodes.pages.pageBytes()];
            }
            byte[] into = height == 1 ? scratch : null;
            node[height - 1] = into != null && leafSteps == LONG_SCAN_LEAVES
                    ? nodes.readInPassing(below, into)
                    : nodes.read(below, height - 1, into);
            page[height - 1] = below;
        }
    }
}
