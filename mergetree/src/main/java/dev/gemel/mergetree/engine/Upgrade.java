package dev.gemel.mergetree.engine;

import dev.gemel.mergetree.view.View;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns a reader into the writer, provided that all it has read is the same in the newest commit. It would then have done
 * just the same had it begun now. Comparing content needs no record of who wrote what, so it sees other processes too.
 */
final class Upgrade implements BooleanSupplier {
    private final View view;
    private final ReadSet reads;

    /** Shows the newest commit, so that a reader that may not move stays where it is. */
    private @Nullable View newest;

    private @Nullable Fingerprint seen;

    Upgrade(View view, ReadSet reads) {
        this.view = view;
        this.reads = reads;
    }

    void run(long timeoutMillis) {
        try {
            // Half of the work can be done before the lock is held, if it is certain to be needed.
            seen = view.pages.isStale() && !reads.hasEverything() ? describeSnapshot() : null;
            view.beginWrite(timeoutMillis, this);
        } finally {
            seen = null;
        }
    }

    private Fingerprint describeSnapshot() {
        reads.settle();
        return reads.describe(view);
    }

    /** Whether the reads hold in the newest commit. The lock is held. */
    @Override
    @CompiledAlone
    public boolean getAsBoolean() {
        if (reads.hasEverything()) {
            return false;
        }
        Fingerprint before = seen != null ? seen : describeSnapshot();
        if (newest == null) {
            newest = new View(view.pager.sibling(), view.shared);
        }
        newest.begin();
        try {
            return reads.describe(newest).matches(before);
        } finally {
            newest.close();
        }
    }
}
