package dev.gemel.pager.background;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class BackgroundPoolTest {
    private final BackgroundFailures failures = new BackgroundFailures("db");
    private final List<BackgroundTask> tasks = new ArrayList<>();
    private final Set<Thread> threads = ConcurrentHashMap.newKeySet();

    @AfterEach
    void stopAll() {
        tasks.forEach(BackgroundTask::stop);
    }

    private BackgroundTask start(boolean brief, LongSupplier step) {
        BackgroundTask task = new BackgroundTask(failures, "task " + tasks.size(), brief) {
            @Override
            protected long step() {
                threads.add(Thread.currentThread());
                return step.getAsLong();
            }
        };
        tasks.add(task);
        task.wake();
        return task;
    }

    @Test
    void longStepsLeaveThreadsForBriefOnes() throws InterruptedException {
        Semaphore begun = new Semaphore(0);
        Semaphore mayEnd = new Semaphore(0);
        for (int i = 0; i < 20; i++) {
            start(false, () -> {
                begun.release();
                mayEnd.acquireUninterruptibly();
                return BackgroundTask.UNTIL_WOKEN;
            });
        }
        try {
            begun.acquire(6);
            Semaphore briefSteps = new Semaphore(0);
            start(true, () -> {
                briefSteps.release();
                return 1;
            });
            briefSteps.acquire(10);
            assertEquals(0, begun.availablePermits());
        } finally {
            mayEnd.release(20);
        }
        begun.acquire(14);
        assertTrue(threads.size() <= 8, threads.toString());
    }

    @Test
    void busyAndFailingTasksLetOthersHaveTheirTurn() throws InterruptedException {
        AtomicBoolean overlapped = new AtomicBoolean();
        Semaphore finished = new Semaphore(0);
        for (int i = 0; i < 30; i++) {
            start(false, () -> 0);
            AtomicInteger steps = new AtomicInteger();
            AtomicBoolean running = new AtomicBoolean();
            start(false, () -> {
                        overlapped.compareAndSet(false, running.getAndSet(true));
                        finished.release(steps.incrementAndGet() == 50 ? 1 : 0);
                        running.set(false);
                        return 0;
                    })
                    .wake();
        }
        AtomicInteger attempts = new AtomicInteger();
        start(false, () -> {
            if (attempts.incrementAndGet() == 1) {
                throw new StackOverflowError("on purpose");
            }
            finished.release(failures.list().get(0).cause().getMessage().equals("on purpose") ? 1 : 0);
            return BackgroundTask.UNTIL_WOKEN;
        });
        finished.acquire(30);
        tasks.subList(0, 60).forEach(BackgroundTask::stop);
        finished.acquire();
        stopAll();
        assertFalse(overlapped.get());
        assertEquals(List.of(), failures.list());
    }
}
