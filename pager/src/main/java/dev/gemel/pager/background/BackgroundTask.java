package dev.gemel.pager.background;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Work that the shared pool calls a step at a time, never on two threads at once. It does nothing until it is woken, and
 * from then on it must be {@linkplain #stop stopped}.
 */
public abstract class BackgroundTask {
    /** From {@link #step}: nothing to do until woken. */
    public static final long UNTIL_WOKEN = -1;

    private static final long RETRY_MILLIS = 1000;

    final boolean brief;
    private final BackgroundFailures failures;
    private final String work;

    // Changed under the pool's lock.
    /** Whether a step is certain to begin as soon as it can, so that waking the task again would change nothing. */
    volatile boolean woken;

    /** Whether a step is to begin at {@link #dueNanos}. The task is then in a queue, unless it is running. */
    boolean due;

    long dueNanos;
    boolean counted;
    boolean stopped;

    @Nullable
    Thread runner;

    /**
     * @param work names it in reports of failure
     * @param brief whether its steps are short and writers wait for them; such tasks go first, and have threads kept for
     *     them
     */
    protected BackgroundTask(BackgroundFailures failures, String work, boolean brief) {
        this.failures = failures;
        this.work = work;
        this.brief = brief;
    }

    /**
     * Does a bounded piece of work, and returns how many milliseconds to wait before the next: 0 goes on once the others
     * have had their turn. What it throws is reported, and it is called again a second later.
     */
    protected abstract long step();

    public final void wake() {
        if (!woken) {
            wakeAfter(0);
        }
    }

    /** Has a step begin after that time, unless one is to begin sooner. */
    public final void wakeAfter(long delayMillis) {
        BackgroundPool.INSTANCE.schedule(this, TimeUnit.MILLISECONDS.toNanos(delayMillis));
    }

    /** Ends the task for good, and waits for a step that is running. The last task to stop ends the pool's threads. */
    public final void stop() {
        BackgroundPool.INSTANCE.stop(this);
    }

    /** Returns the milliseconds until the next step. */
    final long run() {
        try {
            long delayMillis = step();
            failures.clear(work);
            return delayMillis;
        } catch (RuntimeException | Error e) {
            failures.report(work, e);
            return RETRY_MILLIS;
        }
    }
}
