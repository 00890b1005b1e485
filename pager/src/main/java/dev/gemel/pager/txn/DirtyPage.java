package dev.gemel.pager.txn;

import org.jspecify.annotations.Nullable;

/** A page that the open transaction has touched. */
final class DirtyPage {
    static final int NO_FRAME = -1;

    final int number;

    /** False once the page was freed or its change rolled back. */
    boolean live;

    /** Null if the page is not live, or is only in its frame. */
    byte @Nullable [] bytes;

    /** Whether {@link #bytes} differ from the frame. */
    boolean changed;

    /** The index of the frame that it was spilled to. */
    int frame = NO_FRAME;

    /** The serial number of the innermost savepoint that can restore it. */
    long savedFor;

    /** Whether the transaction allocated it. */
    boolean allocated;

    /** Whether it was used since the last spill. */
    boolean recent;

    DirtyPage(int number) {
        this.number = number;
    }
}
