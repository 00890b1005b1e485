package dev.gemel.sql.runtime;

import dev.gemel.sql.SqlException;

/**
 * The clock of one execution of a statement, and what can stop it.
 *
 * <p>The clock runs only within calls, so the caller's time between rows does not count. Reading it costs as much as a
 * quick row, so while rows are quick one is timed for many. A long call that is not timed counts from its first check.
 */
public final class StatementClock {
    private static final long QUICK_ROW_NANOS = 20_000;

    /** One less than a prime, so that the samples do not fall in step with batches of rows. */
    private static final int UNTIMED_ROWS = 60;

    private volatile boolean cancelled;
    private long timeoutMillis;
    private long leftNanos;
    private boolean running;
    private long sinceNanos;

    /** The rows still to pass untimed, and those that the running sample stands for. */
    private int untimed;

    private int sampled;
    private int sessionCancels;
    private long nowMillis;

    public void setTimeoutMillis(long value) {
        timeoutMillis = value;
    }

    /** Any thread may call this. */
    public void cancel() {
        cancelled = true;
    }

    void start(int cancelsSoFar) {
        if (cancelled) {
            cancelled = false;
        }
        sessionCancels = cancelsSoFar;
        nowMillis = 0;
        running = false;
        if (timeoutMillis > 0) {
            leftNanos = timeoutMillis * 1_000_000;
            untimed = 0;
            sampled = 0;
            run();
        }
    }

    private void run() {
        sinceNanos = System.nanoTime();
        running = true;
    }

    /** Called when the caller asks for another row. */
    public void proceed() {
        if (timeoutMillis > 0 && --untimed < 0) {
            if (leftNanos < 0) {
                throw timedOut();
            }
            run();
        }
    }

    /** Called when control goes back to the caller. */
    public void pause() {
        if (running) {
            running = false;
            long took = System.nanoTime() - sinceNanos;
            leftNanos -= took + (sampled - Math.max(untimed, 0)) * Math.min(took, QUICK_ROW_NANOS);
            untimed = took < QUICK_ROW_NANOS ? UNTIMED_ROWS : 0;
            sampled = untimed;
        }
    }

    private SqlException timedOut() {
        return new SqlException(
                SqlException.Kind.TIMEOUT, "interrupted: the statement took more than " + timeoutMillis + " ms");
    }

    long nowMillis() {
        if (nowMillis == 0) {
            nowMillis = System.currentTimeMillis();
        }
        return nowMillis;
    }

    void check(int cancelsSoFar) {
        if (cancelled || cancelsSoFar != sessionCancels) {
            throw new SqlException(SqlException.Kind.CANCELLED, "interrupted: the statement was cancelled");
        }
        if (timeoutMillis > 0 && !running) {
            run();
        } else if (timeoutMillis > 0 && System.nanoTime() - sinceNanos > leftNanos) {
            throw timedOut();
        }
    }
}
