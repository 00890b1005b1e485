package dev.gemel.sql.session;

import dev.gemel.sql.plan.Growth;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.table.Storage;

/** Tells when a plan should be made again. While nothing is written it costs next to nothing, and else little. */
final class GrowthWatch {
    private static final long CHANGES_BETWEEN_LOOKS = 256;
    private static final long NANOS_BETWEEN_LOOKS = 1_000_000;

    /** A plan that takes long to run is made again this soon after any change, as its values may have become rare. */
    private static final long COSTLY_PLAN_NANOS = 100_000_000;

    private final SessionState state;
    private long stamp = -1;
    private long changes;
    private long lookedNanos;

    GrowthWatch(SessionState state) {
        this.state = state;
    }

    /** Takes note of the present content, for which a plan has just been made. */
    void planned() {
        stamp = state.stores().stamp();
        changes = state.writes().totalChanges();
        lookedNanos = System.nanoTime();
    }

    /** Call it within the transaction. */
    boolean isStale(Growth growth, long plannedNanos, Storage storage) {
        if (!growth.matters()) {
            return false;
        }
        long changed = state.writes().totalChanges() - changes;
        if ((changed == 0 && state.stores().stamp() == stamp)
                || (stamp >= 0
                        && changed < CHANGES_BETWEEN_LOOKS
                        && System.nanoTime() - lookedNanos < NANOS_BETWEEN_LOOKS)) {
            return false;
        }
        planned();
        return (growth.isCostly() && lookedNanos - plannedNanos > COSTLY_PLAN_NANOS) || growth.isOutgrown(storage);
    }
}
