package dev.gemel.sql;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Goes on with a deep recursion on a thread that has a larger stack, so that the limits hold on a default one. */
public final class DeepStack {
    /** So many levels of parsing or compiling fit on any thread that is likely to call. */
    public static final int SHALLOW_LEVELS = 64;

    private static final long STACK_BYTES = 64 << 20;

    private DeepStack() {}

    /**
     * Returns or throws as the work does. The caller waits, so the work may use what belongs to the caller's thread. An
     * interrupt is passed on to it, and stays set.
     */
    public static <T> T call(Supplier<T> work) {
        FutureTask<T> task = new FutureTask<>(work::get);
        Thread thread = new Thread(null, task, "gemel-deep-stack", STACK_BYTES);
        thread.start();
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return task.get();
                } catch (InterruptedException e) {
                    interrupted = true;
                    thread.interrupt();
                }
            }
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
