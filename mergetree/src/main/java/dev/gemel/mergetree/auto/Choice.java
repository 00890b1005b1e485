package dev.gemel.mergetree.auto;

/** Where a tree's automatic writes go, and why. The ordinal is stored. */
public enum Choice {
    /** To the b-tree, as at first. Its writes have been few, or to pages that are written often anyway. */
    UNTRIED,
    /** To the merge-tree, since each was changing a page of its own. */
    SCATTERED_WRITES,
    /** To the b-tree again, since reads were losing more than writes gained. */
    FREQUENT_READS;

    public boolean isBlind() {
        return this == SCATTERED_WRITES;
    }
}
