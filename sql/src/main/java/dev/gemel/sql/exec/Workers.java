package dev.gemel.sql.exec;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The JVM's threads for queries. They start when they are needed, and end when idle or when the last session closes. */
public final class Workers {
    private static final long IDLE_SECONDS = 5;
    private static final int MAX_THREADS = 64;

    /** As much as any thread that may call, since expressions nest deeply. */
    private static final long STACK_BYTES = 8 << 20;

    private static final AtomicInteger BUSY = new AtomicInteger();

    // Guarded by the class.
    private static @Nullable ThreadPoolExecutor pool;
    private static int sessions;

    private Workers() {}

    public static synchronized void sessionOpened() {
        sessions++;
    }

    public static void sessionClosed() {
        ThreadPoolExecutor ended = null;
        synchronized (Workers.class) {
            if (--sessions == 0) {
                ended = pool;
                pool = null;
            }
        }
        if (ended != null) {
            ended.shutdown();
            try {
                ended.awaitTermination(IDLE_SECONDS, TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Starts the task, unless {@code most} helpers are at work in the JVM already. A query never waits for one to be free. */
    static void offer(Runnable task, int most) {
        if (BUSY.incrementAndGet() > most) {
            BUSY.decrementAndGet();
            return;
        }
        boolean started = false;
        try {
            pool().execute(() -> {
                try {
                    task.run();
                } finally {
                    BUSY.decrementAndGet();
                }
            });
            started = true;
        } catch (RejectedExecutionException e) {
            // The caller does the work itself.
        } finally {
            BUSY.addAndGet(started ? 0 : -1);
        }
    }

    private static synchronized ThreadPoolExecutor pool() {
        if (pool == null) {
            pool = new ThreadPoolExecutor(
                    0, MAX_THREADS, IDLE_SECONDS, TimeUnit.SECONDS, new SynchronousQueue<>(), Workers::newThread);
        }
        return pool;
    }

    private static Thread newThread(Runnable task) {
        Thread thread = new Thread(null, task, "gemel-query", STACK_BYTES, false);
        thread.setDaemon(true);
        thread.setContextClassLoader(null);
        return thread;
    }
}
