package dev.gemel.pager.txn;

import dev.gemel.pager.io.RangeLock;
import org.jspecify.annotations.Nullable;

/** A transaction's hold on its snapshot. It is reused from one transaction to the next. */
final class Pin {
    /** While nothing is held, the last one that was. */
    Snapshot snapshot;

    /** What protects the snapshot of a read-only client. */
    @Nullable
    RangeLock lock;

    Pin(Snapshot snapshot) {
        this.snapshot = snapshot;
    }
}
