package dev.gemel.pager.txn;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.RangeLock;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.shm.Locks;
import dev.gemel.pager.shm.ReaderSlots;
import dev.gemel.pager.shm.SharedMemory;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The WRITER lock. This JVM's writers queue in order in front of the system's lock, and processes queue by the time at
 * which they began to wait. It is not owned by a thread, since a transaction may move between threads. A process
 * that has had the database to itself leaves the system's lock out, which would cost as much as a small commit's write.
 */
final class WriterLock {
    /** After this many polls behind another process, check that it is really taking its turn. */
    private static final int POLLS_BEFORE_DOUBT = 100;

    private static final long CHECK_EVERY_NANOS = 25_000_000;

    private final SharedMemory shm;
    private final ReaderSlots queue;
    private final String name;
    private final AtomicBoolean held = new AtomicBoolean();

    /** Not a semaphore's queue, in which a waiter that woke to look for a cancel would lose its place. */
    private final Queue<Thread> waiters = new ConcurrentLinkedQueue<>();

    /** Guarded by {@link #held}. Null while the lock is held by a process that is alone. */
    private @Nullable RangeLock system;

    WriterLock(SharedMemory shm, String name) {
        this.shm = shm;
        this.queue = shm.readers();
        this.name = name;
    }

    /** Takes the lock only if nobody holds it or waits for it. */
    boolean tryAcquire() {
        if (!waiters.isEmpty() || !held.compareAndSet(false, true)) {
            return false;
        }
        boolean acquired = false;
        try {
            acquired = trySystem(Long.MAX_VALUE);
            return acquired;
        } finally {
            if (!acquired) {
                releaseLocal();
            }
        }
    }

    /** {@code waitCheck} is run every few milliseconds of a wait, and ends it by throwing. */
    @CompiledAlone
    void acquire(long timeoutMillis, @Nullable Runnable waitCheck) {
        if (tryAcquire()) {
            return;
        }
        long start = System.nanoTime();
        awaitLocal(start, timeoutMillis, waitCheck);
        try {
            if (!trySystem(Long.MAX_VALUE)) {
                awaitSystem(start, timeoutMillis, waitCheck);
            }
        } catch (RuntimeException | Error e) {
            releaseLocal();
            throw e;
        }
    }

    private void awaitLocal(long startNanos, long timeoutMillis, @Nullable Runnable waitCheck) {
        Thread self = Thread.currentThread();
        waiters.add(self);
        try {
            while (!self.equals(waiters.peek()) || !held.compareAndSet(false, true)) {
                long leftNanos = requireTimeLeft(startNanos, timeoutMillis, waitCheck, "another writer");
                LockSupport.parkNanos(this, Math.min(leftNanos, CHECK_EVERY_NANOS));
            }
        } finally {
            waiters.remove(self);
            if (!held.get()) {
                LockSupport.unpark(waiters.peek());
            }
        }
    }

    private long requireTimeLeft(long startNanos, long timeoutMillis, @Nullable Runnable waitCheck, String holder) {
        if (waitCheck != null) {
            waitCheck.run();
        }
        if (Thread.currentThread().isInterrupted()) {
            throw new StorageException(
                    StorageException.Kind.INTERRUPTED, "interrupted while waiting to write to " + name);
        }
        long leftNanos = TimeUnit.MILLISECONDS.toNanos(timeoutMillis) - (System.nanoTime() - startNanos);
        if (leftNanos <= 0) {
            throw Locks.busy(name, holder, timeoutMillis);
        }
        return leftNanos;
    }

    private void awaitSystem(long startNanos, long timeoutMillis, @Nullable Runnable waitCheck) {
        long sinceMicros = 1000 * System.currentTimeMillis();
        try {
            for (int attempt = 1; ; attempt++) {
                queue.setWaiting(sinceMicros);
                if (trySystem(sinceMicros)) {
                    return;
                }
                requireTimeLeft(startNanos, timeoutMillis, waitCheck, "a writer in another process");
                if (attempt % POLLS_BEFORE_DOUBT == 0 && Locks.isFree(shm.file(), Locks.WRITER)) {
                    queue.dropEarlierWaiters(sinceMicros);
                }
                Locks.pause(attempt);
            }
        } finally {
            queue.setWaiting(0);
        }
    }

    private boolean trySystem(long waitingSinceMicros) {
        if (queue.tryWriteAlone()) {
            return true;
        }
        RangeLock lock =
                queue.hasEarlierWaiter(waitingSinceMicros) ? null : shm.file().tryLock(Locks.WRITER, 1, false);
        try {
            if (lock != null && !queue.hasLoneWriter()) {
                queue.beginWriting();
                system = lock;
            }
        } finally {
            if (lock != null && system == null) {
                lock.close();
            }
        }
        return system != null;
    }

    boolean isWanted() {
        return !waiters.isEmpty() || queue.hasEarlierWaiter(Long.MAX_VALUE);
    }

    @CompiledAlone
    void release() {
        RangeLock lock = system;
        system = null;
        try {
            if (lock != null) {
                queue.endWriting();
                lock.close();
            } else {
                queue.endWritingAlone();
            }
        } finally {
            releaseLocal();
        }
    }

    private void releaseLocal() {
        held.set(false);
        LockSupport.unpark(waiters.peek());
    }
}
