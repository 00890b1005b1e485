package dev.gemel.sql.runtime;

import dev.gemel.sql.SqlException;

/** The clock of one execution of a statement, and what can stop it. */
public final class Execution {
    private volatile boolean cancelled;
    private long timeoutMillis;
    private long deadlineNanos;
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
        if (timeoutMillis > 0) {
            deadlineNanos = System.nanoTime() + timeoutMillis * 1_000_000;
        }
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
        if (timeoutMillis > 0 && System.nanoTime() - deadlineNanos > 0) {
            throw new SqlException(
                    SqlException.Kind.TIMEOUT, "interrupted: the statement took more than " + timeoutMillis + " ms");
        }
    }
}
