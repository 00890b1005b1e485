package dev.gemel.sql.eval;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.spill.Holder;

/** What an execution works out once, when it is first needed, and keeps to its end. Workers only read it. */
public abstract class SharedResult implements Holder {
    private final Execution execution;
    private boolean ready;
    private boolean held;

    protected SharedResult(Execution execution) {
        this.execution = execution;
    }

    protected abstract void compute();

    /** Gives up the content, whole or not. */
    protected void discard() {}

    /** Whether reading it changes nothing. */
    protected boolean isInMemory() {
        return true;
    }

    public final boolean isReady() {
        return ready;
    }

    public final void ensure() {
        if (!ready) {
            if (!held) {
                held = true;
                execution.hold(this);
            }
            discard();
            compute();
            ready = true;
        }
    }

    /** Has it computed again when it is next needed. */
    public final void invalidate() {
        ready = false;
    }

    /** No row may have needed it yet, so a failure is left for the row that does. */
    final boolean prepareForWorkers() {
        try {
            ensure();
            return isInMemory();
        } catch (SqlException | Raise.Signal e) {
            execution.checkCancelled();
            return false;
        }
    }

    @Override
    public final void clear() {
        ready = false;
        held = false;
        discard();
    }
}
