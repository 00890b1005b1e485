package dev.gemel.mergetree.scan;

import org.jspecify.annotations.Nullable;

/** Reads a range of a tree forward, in batches. It is reusable, and for one thread at a time. */
public interface Scanner {
    /**
     * Starts on the keys from {@code low} up to but not including {@code high}. Null is no bound. The arrays are kept, not
     * copied. Without {@code wantKeys}, a batch's key arrays may be left unfilled.
     */
    void open(byte @Nullable [] low, byte @Nullable [] high, boolean wantKeys);

    /** Fills the batch with at least one entry and at most {@code maxCount}, or empties it and returns false at the end. */
    boolean next(EntryBatch into, int maxCount);

    /** Like {@link Scannable#count}. It ends the scan that was open. */
    long count(byte @Nullable [] low, byte @Nullable [] high);

    /** Lets go of everything. A fork cannot be opened again after this; any other scanner can. */
    void close();
}
