package dev.gemel.mergetree.scan;

/** What the store's cursors offer to a scan that tests many values in one loop. */
public interface Lookahead {
    /**
     * Describes the current entry and some that follow it, and returns how many, which may be 0. Each value lies in
     * {@link #aheadArray} from its start to its end. One that is stored elsewhere is described as empty.
     */
    int valuesAhead(int[] starts, int[] ends);

    byte[] aheadArray();

    /** Moves on among the entries last described, or stays and returns false if they may have changed since. */
    boolean skip(int count);
}
