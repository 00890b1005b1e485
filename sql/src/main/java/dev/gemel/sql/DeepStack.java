package dev.gemel.sql;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** Parsing and compiling take more stack for each level than running does, so deep statements borrow a thread. */
public final class DeepStack {
    /** So many levels fit on any thread that is likely to call. */
    public static final int SHALLOW_LEVELS = 64;

    private static final long STACK_BYTES = 64 << 20;

    private DeepStack() {}

    /** The caller waits, through interrupts too, so the work may use what belongs to the caller's thread. */
    public static <T> T call(Supplier<T> work) {
        try {
            return CompletableFuture.supplyAsync(
                            work, task -> new Thread(null, task, "gemel-deep-statement", STACK_BYTES).start())
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : e;
        }
    }
}
