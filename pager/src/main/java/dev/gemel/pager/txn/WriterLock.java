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
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The WRITER lock. This JVM's writers queue in order in front of the system's lock, and processes queue by the time at
 * which they began to wait. It is not owned by a thread, since a transaction may move between threads. A process that has
 * had the database to itself leaves the system's lock out, which would cost as much as a small commit's write.
 *
 * <p>A transaction that expects to write may take a {@link Turn} in this JVM's queue before it reads, so that nobody here
 * commits between its reads and its writes. That is only a courtesy, on both sides: a turn that is not used soon is taken
 * away, and the wait for one is given up when the queue stands still.
 *
 * <p>Waking the next thread takes longer than a small transaction. So a connection that comes straight back for the lock
 * keeps its turn from one transaction to the next, for a {@linkplain #SLICE_NANOS slice} of time.
 */
@SuppressWarnings("ReferenceEquality") // turns
final class WriterLock implements BooleanSupplier {
    /** After this many polls behind another process, check that it is really taking its turn. */
    private static final int POLLS_BEFORE_DOUBT = 100;

    private static final long CHECK_EVERY_NANOS = 25_000_000;

    /** How long a turn keeps others waiting. */
    private static final long TURN_NANOS = 5_000_000;

    private static final long SLICE_NANOS = 2_000_000;

    /** How long a turn is kept between two transactions. */
    private static final long GAP_NANOS = 50_000;

    /** Nobody tells the first in the queue when a turn runs out, so it looks this often while there is one. */
    private static final long LOOK_NANOS = 250_000;

    /** The wait for a turn ends after this many naps in which nobody has finished. A pause of the whole JVM is one nap. */
    private static final int STALLED_NAPS = 3;

    private static final long NAP_NANOS = 4_000_000;

    /** The first in the queue spins this long before it sleeps, since waking takes as long as a small transaction. */
    private static final long SPIN_NANOS = Runtime.getRuntime().availableProcessors() > 1 ? 30_000 : 0;

    /** One transaction's place at the head of the queue. It is reused. */
    static final class Turn {
        private volatile long untilNanos;

        // For its own connection only.
        private long sliceEndNanos;
        private long leftAtNanos;

        /** Whether it was last back in time to use a turn that was kept for it. */
        private boolean prompt;

        /** Whether the turn is being kept between two transactions. */
        private boolean kept;

        private boolean hasRunOut() {
            return System.nanoTime() - untilNanos >= 0;
        }
    }

    /** Stands in {@link #holder} for whoever has the lock itself. */
    private static final Turn WRITER = new Turn();

    private final SharedMemory shm;
    private final ReaderSlots queue;
    private final String name;
    private final AtomicReference<@Nullable Turn> holder = new AtomicReference<>();

    /** Counts the locks and turns that were given back. */
    private final AtomicInteger finished = new AtomicInteger();

    /** The count at which someone last gave up waiting for a turn, so that others need not find out for themselves. */
    private volatile int stalledAt = -1;

    /** Not a semaphore's queue, in which a waiter that woke to look for a cancel would lose its place. */
    private final Queue<Thread> waiters = new ConcurrentLinkedQueue<>();

    /** Guarded by {@link #holder}. Null while the lock is held by a process that is alone. */
    private @Nullable RangeLock system;

    /** Guarded likewise. Whose the lock is, unless it was had by {@link #tryAcquire}. */
    private @Nullable Turn owner;

    /** Whether the holder may keep its turn, and so let go without waking anyone. */
    private volatile boolean sliced;

    WriterLock(SharedMemory shm, String name) {
        this.shm = shm;
        this.queue = shm.readers();
        this.name = name;
    }

    /** Takes the lock only if nobody holds it or waits for it. */
    boolean tryAcquire() {
        return waiters.isEmpty() && take(WRITER) && addSystem();
    }

    /** Becomes the holder if there is none, or only a turn that has run out. */
    private boolean take(Turn taker) {
        Turn current = holder.get();
        if (current == WRITER || (current != null && !current.hasRunOut())) {
            return false;
        } else if (taker != WRITER) {
            taker.untilNanos = System.nanoTime() + TURN_NANOS;
        }
        return holder.compareAndSet(current, taker);
    }

    private boolean addSystem() {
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
    void acquire(long timeoutMillis, Turn own, @Nullable Runnable waitCheck) {
        boolean local = holder.get() == own ? holder.compareAndSet(own, WRITER) : waiters.isEmpty() && take(WRITER);
        long start = local ? 0 : System.nanoTime();
        if (!local) {
            own.prompt = start - own.leftAtNanos < GAP_NANOS;
            awaitLocal(start, timeoutMillis, waitCheck);
            beginSlice(own);
        }
        own.kept = false;
        owner = own;
        try {
            if (!trySystem(Long.MAX_VALUE)) {
                awaitSystem(local ? System.nanoTime() : start, timeoutMillis, waitCheck);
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
            while (!self.equals(waiters.peek()) || !takeSoon(WRITER)) {
                // Nobody fails for the sake of a turn.
                long limitMillis = holder.get() == WRITER ? timeoutMillis : Long.MAX_VALUE;
                nap(Math.min(requireTimeLeft(startNanos, limitMillis, waitCheck, "another writer"), CHECK_EVERY_NANOS));
            }
        } finally {
            leaveQueue(self);
        }
    }

    /** Queues for a turn, and returns with or without it. */
    @CompiledAlone
    void awaitTurn(Turn own) {
        int seen = finished.get();
        long start = System.nanoTime();
        own.kept = false;
        own.untilNanos = start + TURN_NANOS;
        if (holder.get() == own || (waiters.isEmpty() && take(own)) || seen == stalledAt) {
            return;
        }
        own.prompt = start - own.leftAtNanos < GAP_NANOS;
        Thread self = Thread.currentThread();
        waiters.add(self);
        try {
            long napEnd = start + NAP_NANOS;
            for (int naps = 0; (!self.equals(waiters.peek()) || !takeSoon(own)) && !self.isInterrupted(); ) {
                long now = System.nanoTime();
                if (now - napEnd >= 0) {
                    naps = seen == finished.get() ? naps + 1 : 0;
                    seen = finished.get();
                    napEnd = now + NAP_NANOS;
                }
                if (naps == STALLED_NAPS) {
                    stalledAt = seen;
                    return;
                }
                nap(napEnd - now);
            }
            beginSlice(own);
        } finally {
            leaveQueue(self);
        }
    }

    private void beginSlice(Turn own) {
        own.sliceEndNanos = System.nanoTime() + SLICE_NANOS;
        sliced = own.prompt && !waiters.isEmpty();
        if (sliced) {
            LockSupport.unpark(waiters.peek());
        }
    }

    private boolean takeSoon(Turn taker) {
        for (long start = System.nanoTime(); !take(taker); Thread.onSpinWait()) {
            if (sliced || System.nanoTime() - start >= SPIN_NANOS) {
                return false;
            }
        }
        return true;
    }

    private void nap(long nanos) {
        boolean first = Thread.currentThread().equals(waiters.peek());
        LockSupport.parkNanos(this, first && (sliced || holder.get() != WRITER) ? Math.min(nanos, LOOK_NANOS) : nanos);
    }

    private void leaveQueue(Thread self) {
        waiters.remove(self);
        if (holder.get() != WRITER) {
            LockSupport.unpark(waiters.peek());
        }
    }

    /** Does nothing if the turn was used, or taken away. */
    void endTurn(Turn own) {
        if (holder.get() == own && !own.kept && !keep(own) && holder.compareAndSet(own, null)) {
            passOn();
        }
    }

    /** For the holder as it finishes: returns whether it keeps its turn for its next transaction. */
    private boolean keep(Turn own) {
        if (waiters.isEmpty()) {
            return false;
        }
        long now = System.nanoTime();
        own.leftAtNanos = now;
        own.untilNanos = now + GAP_NANOS;
        own.kept = sliced && own.prompt && now - own.sliceEndNanos < 0;

        finished.addAndGet(own.kept ? 1 : 0);
        return own.kept;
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

    /** Whether anyone in this JVM has the lock or a turn, or is waiting for one. */
    @Override
    public boolean getAsBoolean() {
        return holder.get() != null || !waiters.isEmpty();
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
        Turn own = owner;
        owner = null;
        if (own != null && keep(own)) {
            holder.set(own);
        } else {
            holder.set(null);
            passOn();
        }
    }

    private void passOn() {
        if (sliced) {
            sliced = false;
        }
        finished.incrementAndGet();
        LockSupport.unpark(waiters.peek());
    }
}
