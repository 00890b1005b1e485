package dev.gemel.sql.write;

import org.jspecify.annotations.Nullable;

/**
 * Continues a deep recursion of triggers on a thread with a larger stack, while the caller waits. A level takes about a
 * kilobyte, so the default stack would run out just before the limit of 1,000.
 */
final class DeepStack implements Runnable {
    /** The level of nesting that moves. */
    static final int DEPTH = 200;

    private static final long STACK_BYTES = 16L << 20;

    private final Runnable work;
    private @Nullable RuntimeException exception;
    private @Nullable Error error;

    private DeepStack(Runnable work) {
        this.work = work;
    }

    /** Returns or throws as the work does. An interrupt is passed on to it, and stays set. */
    static void run(Runnable work) {
        DeepStack task = new DeepStack(work);
        Thread thread = new Thread(null, task, "gemel-deep-triggers", STACK_BYTES);
        thread.start();
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
                thread.interrupt();
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        if (task.error != null) {
            throw task.error;
        } else if (task.exception != null) {
            throw task.exception;
        }
    }

    @Override
    public void run() {
        try {
            work.run();
        } catch (RuntimeException e) {
            exception = e;
        } catch (Error e) {
            error = e;
        }
    }
}
