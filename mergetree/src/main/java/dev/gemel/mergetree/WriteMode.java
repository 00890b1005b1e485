package dev.gemel.mergetree;

/** Where a write goes. The mode changes what a write costs, and never what a read returns. */
public enum WriteMode {
    /** Into the b-tree, in place. Reads are cheapest. */
    BTREE,
    /** Into the merge-tree, without reading anything. Writes to scattered keys are cheapest. */
    BLIND
}
