package dev.gemel.pager.txn;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Calls a step in a loop. The thread starts when it is first woken, and ends when it has long had nothing to do. */
abstract class BackgroundThread implements Runnable {
    /** From {@link #step}: nothing to do until woken. */
    static final long UNTIL_WOKEN = -1;

    private static final long LINGER_MILLIS = 5000;
    private static final long RETRY_MILLIS = 1000;

    private final String name;
    private volatile @Nullable Throwable failure;

    // Guarded by this.
    private @Nullable Thread thread;
    private boolean woken;
    private boolean stopped;

    BackgroundThread(String name) {
        this.name = name;
    }

    /** Returns how many milliseconds to wait before the next call. */
    abstract long step();

    /** Why the last step failed, if it did. It is tried again; whoever needs its result meets the error itself. */
    final @Nullable Throwable failure() {
        return failure;
    }

    final synchronized void wake() {
        woken = true;
        if (thread != null) {
            notifyAll();
        } else if (!stopped) {
            Thread started = new Thread(null, this, name, 0, false);
            started.setDaemon(true);
            started.setContextClassLoader(null);
            started.start();
            thread = started;
        }
    }

    @Override
    public final void run() {
        for (long delayMillis = 0; awaitTurn(delayMillis); ) {
            try {
                delayMillis = step();
                failure = null;
            } catch (RuntimeException | Error e) {
                failure = e;
                delayMillis = RETRY_MILLIS;
            }
        }
    }

    private synchronized boolean awaitTurn(long delayMillis) {
        long deadline = System.nanoTime()
                + TimeUnit.MILLISECONDS.toNanos(delayMillis == UNTIL_WOKEN ? LINGER_MILLIS : delayMillis);
        while (!woken && !stopped && deadline - System.nanoTime() > 0) {
            try {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            } catch (InterruptedException e) {
                // Only stop() ends the work: connections depend on it.
            }
        }
        if (stopped || (!woken && delayMillis == UNTIL_WOKEN)) {
            thread = null;
            return false;
        }
        woken = false;
        return true;
    }

    /** Waits for the current step, and for the thread to end. */
    final void stop() {
        Thread running;
        synchronized (this) {
            stopped = true;
            running = thread;
            notifyAll();
        }
        boolean interrupted = false;
        while (running != null && running.isAlive()) {
            try {
                running.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
