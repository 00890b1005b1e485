package dev.gemel.sql.session;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A reentrant lock for a session, which is taken for each row and column that is read and is seldom contended. It costs one
 * atomic instruction, where a {@link ReentrantLock} adds a fence and the collector's barrier. Without that fence a release
 * can miss a waiter who has just come, so the first waiter also looks each millisecond.
 */
@SuppressWarnings("ReferenceEquality") // threads
final class SessionLock implements Lock {
    private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(1);
    private static final int FREE = 0;
    private static final int TAKEN = -1;

    /** {@link #FREE}, {@link #TAKEN} until {@link #owner} is set, and then how often the owner holds it. */
    private final AtomicInteger holds = new AtomicInteger();

    /** The last thread to have taken the lock. It is left in place, so one thread's use stores no reference. */
    private @Nullable Thread owner;

    /** Waiters queue on this. Its holder is {@link #first}. */
    private final ReentrantLock queue = new ReentrantLock();

    private volatile @Nullable Thread first;

    @Override
    public boolean tryLock() {
        int held = holds.getAcquire();
        if (held > 0 && owner == Thread.currentThread()) {
            holds.setRelease(held + 1);
            return true;
        }
        return first == null && take();
    }

    private boolean take() {
        if (!holds.compareAndSet(FREE, TAKEN)) {
            return false;
        }
        if (owner != Thread.currentThread()) {
            owner = Thread.currentThread();
        }
        holds.setRelease(1);
        return true;
    }

    @Override
    public void lock() {
        if (!tryLock()) {
            queue.lock();
            await(Long.MAX_VALUE);
        }
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
        return tryLock() || (queue.tryLock(time, unit) && await(unit.toNanos(time)));
    }

    /** Waits as the holder of {@link #queue}, and gives that up. An interrupt stays set, and does not end the wait. */
    private boolean await(long timeoutNanos) {
        boolean interrupted = false;
        first = Thread.currentThread();
        try {
            for (long start = System.nanoTime(); !take(); LockSupport.parkNanos(this, LOOK_NANOS)) {
                interrupted |= Thread.interrupted();
                if (System.nanoTime() - start > timeoutNanos) {
                    return false;
                }
            }
            return true;
        } finally {
            first = null;
            queue.unlock();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public void unlock() {
        int left = holds.getPlain() - 1;
        holds.setRelease(left);
        Thread waiter = first;
        if (waiter != null && left == FREE) {
            LockSupport.unpark(waiter);
        }
    }

    @Override
    public void lockInterruptibly() {
        throw new UnsupportedOperationException("a session's lock cannot be interrupted");
    }

    @Override
    public Condition newCondition() {
        throw new UnsupportedOperationException("a session's lock has no conditions");
    }
}
