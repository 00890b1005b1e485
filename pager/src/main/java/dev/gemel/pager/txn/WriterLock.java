package dev.gemel.pager.txn;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.RangeLock;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.shm.Locks;
import dev.gemel.pager.shm.ReaderSlots;
import dev.gemel.pager.shm.SharedMemory;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The WRITER lock. This JVM's writers queue in order in front of the system's lock, and processes queue by the time at
 * which they began to wait. It is not owned by a thread, since a transaction may move between threads. A process
 * that has had the database to itself leaves the system's lock out, which would cost as much as a small commit's write.
 */
final class WriterLock {
    /** After this many polls behind another process, check that it is really taking its turn. */
    private static final int POLLS_BEFORE_DOUBT = 100;

    private final SharedMemory shm;
    private final ReaderSlots queue;
    private final String name;
    private final Semaphore local = new Semaphore(1, true);

    /** Guarded by {@link #local}. Null while the lock is held by a process that is alone. */
    private @Nullable RangeLock system;

    WriterLock(SharedMemory shm, String name) {
        this.shm = shm;
        this.queue = shm.readers();
        this.name = name;
    }

    /** Takes the lock only if nobody holds it or waits for it. */
    boolean tryAcquire() {
        if (local.hasQueuedThreads() || !local.tryAcquire()) {
            return false;
        }
        boolean acquired = false;
        try {
            acquired = trySystem(Long.MAX_VALUE);
            return acquired;
        } finally {
            if (!acquired) {
                local.release();
            }
        }
    }

    @CompiledAlone
    void acquire(long timeoutMillis) {
        if (tryAcquire()) {
            return;
        }
        long start = System.nanoTime();
        try {
            if (!local.tryAcquire(timeoutMillis, TimeUnit.MILLISECONDS)) {
                throw Locks.busy(name, "another writer", timeoutMillis);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw interrupted();
        }
        try {
            if (!trySystem(Long.MAX_VALUE)) {
                awaitSystem(start, timeoutMillis);
            }
        } catch (RuntimeException | Error e) {
            local.release();
            throw e;
        }
    }

    private void awaitSystem(long startNanos, long timeoutMillis) {
        long sinceMicros = 1000 * System.currentTimeMillis();
        try {
            for (int attempt = 1; ; attempt++) {
                queue.setWaiting(sinceMicros);
                if (trySystem(sinceMicros)) {
                    return;
                }
                if (System.nanoTime() - startNanos >= TimeUnit.MILLISECONDS.toNanos(timeoutMillis)) {
                    throw Locks.busy(name, "a writer in another process", timeoutMillis);
                }
                if (Thread.currentThread().isInterrupted()) {
                    throw interrupted();
                }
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
            system = lock == null || queue.hasLoneWriter() ? null : lock;
        } finally {
            if (lock != null && system == null) {
                lock.close();
            }
        }
        return system != null;
    }

    boolean isWanted() {
        return local.hasQueuedThreads() || queue.hasEarlierWaiter(Long.MAX_VALUE);
    }

    @CompiledAlone
    void release() {
        RangeLock lock = system;
        system = null;
        try {
            if (lock != null) {
                lock.close();
            } else {
                queue.endWritingAlone();
            }
        } finally {
            local.release();
        }
    }

    private StorageException interrupted() {
        return new StorageException(StorageException.Kind.INTERRUPTED, "interrupted while waiting to write to " + name);
    }
}
