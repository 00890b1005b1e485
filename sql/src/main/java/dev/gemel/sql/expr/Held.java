package dev.gemel.sql.expr;

/** A part of a program that must be released when an execution ends. */
public abstract class Held implements Run.Holder {
    protected final Run run;
    private boolean held;

    protected Held(Run run) {
        this.run = run;
    }

    /** Returns true the first time in each execution. */
    protected final boolean hold() {
        if (held) {
            return false;
        }
        held = true;
        run.hold(this);
        return true;
    }

    /** Gives up all content. */
    protected abstract void clear();

    @Override
    public final void release() {
        held = false;
        clear();
    }
}
