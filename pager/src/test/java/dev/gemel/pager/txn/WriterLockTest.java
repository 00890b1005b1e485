package dev.gemel.pager.txn;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.io.MemoryFileSystem;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class WriterLockTest {
    private static final long FOR_EVER = Long.MAX_VALUE;

    private final MemoryFileSystem files = new MemoryFileSystem();

    /** Each waiter wakes for its check several times before the next one joins, and the second gives up. */
    @Test
    void waitersKeepTheirOrderThroughChecksAndCancels() throws InterruptedException {
        WriterLock lock = lockOfNewProcess();
        lock.acquire(0, new WriterLock.Turn(), null);
        List<String> events = new CopyOnWriteArrayList<>();
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            int number = i;
            CountDownLatch checks = new CountDownLatch(2);
            Thread thread = new Thread(() -> {
                try {
                    lock.acquire(FOR_EVER, new WriterLock.Turn(), () -> {
                        checks.countDown();
                        if (number == 1 && !events.isEmpty()) {
                            throw new CancellationException();
                        }
                    });
                    events.add("wrote " + number);
                    lock.release();
                } catch (CancellationException e) {
                    events.add("cancelled " + number);
                }
            });
            thread.start();
            threads.add(thread);
            checks.await();
        }
        events.add("cancel");
        threads.get(1).join();
        lock.release();
        for (Thread thread : threads) {
            thread.join();
        }
        assertEquals(List.of("cancel", "cancelled 1", "wrote 0", "wrote 2", "wrote 3", "wrote 4"), events);
    }

    @Test
    void aCheckEndsAWaitForAnotherProcessAndLeavesItsQueue() {
        WriterLock holder = lockOfNewProcess();
        WriterLock waiter = lockOfNewProcess();
        holder.acquire(0, new WriterLock.Turn(), null);
        AtomicInteger checks = new AtomicInteger();
        assertThrows(
                CancellationException.class,
                () -> waiter.acquire(FOR_EVER, new WriterLock.Turn(), () -> {
                    if (checks.incrementAndGet() == 3) {
                        throw new CancellationException();
                    }
                }));
        holder.release();
        assertTrue(holder.tryAcquire());
        holder.release();
        assertTrue(waiter.tryAcquire());
    }

    private WriterLock lockOfNewProcess() {
        LiveFiles live = LiveFiles.connect("test.db", new PagerOptions().files(files.anotherProcess()));
        return new WriterLock(live.shm, "test.db");
    }
}
