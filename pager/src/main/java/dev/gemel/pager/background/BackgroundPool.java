package dev.gemel.pager.background;

import dev.gemel.pager.io.Mutex;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The JVM's background threads. They start as they are needed, and end when they have long had nothing to do or the last
 * task has stopped. Tasks run in the order in which they fell due. A full heap delays a task but never loses it.
 */
final class BackgroundPool {
    private static final int MAX_THREADS = 8;

    /** The other threads are for brief tasks, so that merges never hold up a checkpoint. */
    private static final int MAX_LONG_STEPS = 6;

    private static final long LINGER_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final long FULL_HEAP_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    /** Times are compared by their difference, which a longer delay could overflow. */
    private static final long MAX_DELAY_NANOS = Long.MAX_VALUE / 4;

    private static final Comparator<BackgroundTask> BY_DUE_TIME = new Comparator<>() {
        @Override
        public int compare(BackgroundTask a, BackgroundTask b) {
            return Long.signum(a.dueNanos - b.dueNanos);
        }
    };

    static final BackgroundPool INSTANCE = new BackgroundPool();

    private final Mutex lock = new Mutex();
    private final Condition changed = lock.newCondition();
    private final Condition stepEnded = lock.newCondition();

    // Guarded by lock.
    private final PriorityQueue<BackgroundTask> briefTasks = new PriorityQueue<>(BY_DUE_TIME);
    private final PriorityQueue<BackgroundTask> longTasks = new PriorityQueue<>(BY_DUE_TIME);
    private final @Nullable PoolThread[] threads = new PoolThread[MAX_THREADS];
    private int longSteps;

    /** Those that have been woken and not yet stopped. */
    private int tasks;

    private BackgroundPool() {}

    void schedule(BackgroundTask task, long delayNanos) {
        lock.lock();
        try {
            if (!task.stopped) {
                tasks += task.counted ? 0 : 1;
                task.counted = true;
                setDue(task, delayNanos);
                if (task.runner == null) {
                    provideThread();
                }
                task.woken |= delayNanos == 0;
            }
        } finally {
            lock.unlock();
        }
    }

    private void setDue(BackgroundTask task, long delayNanos) {
        long dueNanos = System.nanoTime() + Math.min(delayNanos, MAX_DELAY_NANOS);
        if (task.due && task.dueNanos - dueNanos <= 0) {
            return;
        }
        if (task.due) {
            queueOf(task).remove(task);
            task.due = false;
        }
        task.dueNanos = dueNanos;
        if (task.runner == null) {
            queueOf(task).add(task);
        }
        task.due = true;
    }

    private PriorityQueue<BackgroundTask> queueOf(BackgroundTask task) {
        return task.brief ? briefTasks : longTasks;
    }

    /** The task that a free thread would run next, which may not be due yet. */
    private @Nullable BackgroundTask next(long nowNanos) {
        BackgroundTask brief = briefTasks.peek();
        BackgroundTask other = longSteps < MAX_LONG_STEPS ? longTasks.peek() : null;
        if (brief == null || other == null) {
            return brief != null ? brief : other;
        }
        return brief.dueNanos - nowNanos <= 0 || brief.dueNanos - other.dueNanos <= 0 ? brief : other;
    }

    private int idleThreads() {
        int count = 0;
        for (PoolThread thread : threads) {
            count += thread != null && !thread.ending && thread.task == null ? 1 : 0;
        }
        return count;
    }

    /** Sees to it that some thread is watching the queues, if one can be. */
    private void provideThread() {
        if (idleThreads() > 0) {
            changed.signal();
            return;
        }
        for (int slot = 0; slot < MAX_THREADS; slot++) {
            PoolThread old = threads[slot];
            if (old == null || old.gone) {
                join(old);
                PoolThread thread = new PoolThread(slot);
                thread.start();
                threads[slot] = thread;
                return;
            }
        }
    }

    void stop(BackgroundTask task) {
        @Nullable PoolThread[] ending = null;
        lock.lock();
        try {
            task.stopped = true;
            queueOf(task).remove(task);
            while (task.runner != null && !task.runner.equals(Thread.currentThread())) {
                awaitEndOfAStep();
            }
            boolean wasLast = task.counted && --tasks == 0;
            task.counted = false;
            if (wasLast) {
                for (PoolThread thread : threads) {
                    if (thread != null) {
                        thread.ending = true;
                    }
                }
                changed.signalAll();
                ending = threads.clone();
            }
        } finally {
            lock.unlock();
        }
        for (int slot = 0; ending != null && slot < MAX_THREADS; slot++) {
            join(ending[slot]);
        }
    }

    /** It must not fail, since the caller goes on to free what the step is using. */
    @SuppressWarnings("WaitNotInLoop") // The caller has the loop.
    private void awaitEndOfAStep() {
        try {
            stepEnded.awaitUninterruptibly();
        } catch (OutOfMemoryError noRoomToQueue) {
            lock.unlock();
            LockSupport.parkNanos(FULL_HEAP_PAUSE_NANOS);
            lock.lock();
        }
    }

    private static void join(@Nullable Thread thread) {
        boolean interrupted = false;
        while (thread != null && thread.isAlive() && !thread.equals(Thread.currentThread())) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private final class PoolThread extends Thread {
        // Guarded by lock.
        @Nullable
        BackgroundTask task;

        boolean ending;

        /** Whether it has let go of the lock for the last time. */
        boolean gone;

        PoolThread(int slot) {
            super(null, null, "gemel-background-" + (slot + 1), 0, false);
            setDaemon(true);
            setContextClassLoader(null);
        }

        @Override
        public void run() {
            long delayMillis = BackgroundTask.UNTIL_WOKEN;
            while (true) {
                try {
                    BackgroundTask next = exchange(delayMillis);
                    if (next == null) {
                        return;
                    }
                    delayMillis = next.run();
                } catch (InterruptedException | OutOfMemoryError e) {
                    // Connections depend on this thread, so only the pool ends it.
                    LockSupport.parkNanos(FULL_HEAP_PAUSE_NANOS);
                }
            }
        }

        /** Puts back the task that has run, and waits for another. If it throws, it can be called again. */
        private @Nullable BackgroundTask exchange(long delayMillis) throws InterruptedException {
            lock.lock();
            try {
                if (task != null) {
                    putBack(task, delayMillis);
                }
                long idleSince = System.nanoTime();
                for (long now = idleSince; !ending; now = System.nanoTime()) {
                    BackgroundTask next = next(now);
                    long waitNanos = next == null ? LINGER_NANOS : Math.min(LINGER_NANOS, next.dueNanos - now);
                    if (next != null && waitNanos <= 0) {
                        take(next);
                        return next;
                    } else if (now - idleSince >= LINGER_NANOS && (next == null || idleThreads() > 1)) {
                        break;
                    }
                    var unused = changed.awaitNanos(waitNanos);
                }
                ending = true;
                if (next(idleSince) != null) {
                    provideThread();
                }
                gone = true;
                return null;
            } finally {
                lock.unlock();
            }
        }

        private void putBack(BackgroundTask done, long delayMillis) {
            if (!done.stopped && delayMillis != BackgroundTask.UNTIL_WOKEN) {
                setDue(done, TimeUnit.MILLISECONDS.toNanos(delayMillis));
            }
            if (!done.stopped && done.due) {
                // It goes behind the tasks that fell due while it ran.
                done.dueNanos += Math.max(0, System.nanoTime() - done.dueNanos);
                queueOf(done).add(done);
            }
            done.runner = null;
            longSteps -= done.brief ? 0 : 1;
            task = null;
            stepEnded.signalAll();
        }

        private void take(BackgroundTask next) {
            queueOf(next).remove();
            next.due = false;
            next.woken = false;
            next.runner = this;
            longSteps += next.brief ? 0 : 1;
            task = next;
            try {
                if (next(System.nanoTime()) != null) {
                    provideThread();
                }
            } catch (OutOfMemoryError e) {
                // No thread can be started, so the other tasks wait for this one.
            }
        }
    }
}
