package dev.gemel.mergetree.memory;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.Mutex;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.txn.Pager;
import dev.gemel.pager.txn.Transaction;
import java.util.ArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The generations that a JVM's connections share, kept in step with the log. */
public final class Memtables {
    public static final Generation[] NONE = {};

    private static final long UNKNOWN = -1;
    private static final String SPILL = "spill of blind writes";
    private static final long SPILL_RETRY_NANOS = 1_000_000_000;

    private final Pager pager;
    private final Mutex lock = new Mutex();

    // Changed only under the lock. Oldest first, and never empty; the array is replaced, not changed.
    private volatile Generation[] generations = {new Generation(0)};

    /** Every frame before this position has been taken in. */
    private volatile long position = UNKNOWN;

    /** Guarded by the lock. Generations that were flushed, and that old snapshots may still hold. */
    private final ArrayList<Generation> retired = new ArrayList<>();

    private volatile boolean replayed;

    /** The memory budget wants the generations that start before this position flushed. */
    private volatile long flushWantedBefore;

    private volatile long spillAgainAtNanos = System.nanoTime();

    /** {@code pager} is the attachment's own. */
    public Memtables(Pager pager) {
        this.pager = pager;
    }

    /**
     * Holds and returns generations that include all of the snapshot's, and perhaps newer or flushed ones. It returns
     * null if one was let go just after the snapshot was taken, which cannot happen to a writer; a reader takes a newer
     * snapshot. The caller {@linkplain #release releases} them.
     *
     * @param held what the caller holds already; if that is returned, it is not held a second time
     * @param evenIfEmpty whether to hold a generation that has nothing yet, or else return {@link #NONE}
     */
    @CompiledAlone
    public Generation @Nullable [] hold(Transaction snapshot, Generation[] held, boolean evenIfEmpty) {
        long start = snapshot.logicalStart();
        Generation[] current = generations;
        if (position >= snapshot.position()
                && current == generations
                && current[0].start <= start
                && current[0].end() > start) {
            if (!evenIfEmpty && current.length == 1 && current[0].weight() == 0) {
                return NONE;
            } else if (current == held || tryHold(current)) {
                return current;
            }
        }
        return catchUpAndHold(snapshot, held, start);
    }

    private static boolean tryHold(Generation[] all) {
        for (int i = 0; i < all.length; i++) {
            if (!all[i].tryHold()) {
                while (--i >= 0) {
                    all[i].release();
                }
                return false;
            }
        }
        return true;
    }

    public static void release(Generation[] held) {
        for (Generation generation : held) {
            generation.release();
        }
    }

    private Generation @Nullable [] catchUpAndHold(Transaction snapshot, Generation[] held, long start) {
        lock.lock();
        try {
            if (position < snapshot.position()) {
                replay(snapshot, start);
            }
            int flushed = 0;
            while (generations[flushed].end() <= start) {
                flushed++;
            }
            if (flushed > 0) {
                replace(Arrays.copyOfRange(generations, flushed, generations.length));
            }
            if (generations[0].start <= start) {
                return generations == held || tryHold(generations) ? generations : null;
            } else if (position == snapshot.position()) {
                // Only a newer snapshot can have let a generation go. Without one, taking another would go on for ever.
                throw snapshot.corrupt("its log lacks blind writes that are still needed");
            }
            return null;
        } finally {
            lock.unlock();
        }
    }

    private void replay(Transaction snapshot, long start) {
        long from = position;
        // If the replay fails, the buffers that it was adding to are never used again for a new snapshot.
        position = UNKNOWN;
        if (from < start) {
            from = start;
            replace(new Generation[] {new Generation(start)});
        }
        Replay replay = new Replay(snapshot, this);
        snapshot.replay(from, replay);
        replay.finish();
        position = snapshot.position();
    }

    void replayedFreeze(long frozenAt) {
        Generation[] next = prepareFreeze(frozenAt);
        active().freezeAt(frozenAt);
        generations = next;
    }

    /** Tells the budget of what a replay has added, and spills if the replay cannot go on in memory. */
    void replayedPart() {
        if (active().isUnsettled()) {
            active().settle();
            replayed = true;
            if (MemtablePressure.isExhausted(0) && MemtablePressure.isWorthSpilling(heapBytes())) {
                for (Generation generation : generations) {
                    trySpill(generation);
                }
            }
        }
    }

    /** Makes room if {@link #hold} has read blind writes from the log. The caller may be kept waiting. */
    public void settleReplay() {
        if (replayed) {
            replayed = false;
            MemtablePressure.relieve();
        }
    }

    /** Lets go of the generations before the first of the next ones. */
    private void replace(Generation[] next) {
        Generation[] before = generations;
        for (int i = retired.size() - 1; i >= 0; i--) {
            if (retired.get(i).isFreed()) {
                retired.remove(i);
            }
        }
        retired.ensureCapacity(retired.size() + before.length);
        generations = next;
        for (int i = 0; i < before.length && before[i] != next[0]; i++) {
            retired.add(before[i]);
            before[i].release();
        }
    }

    /** The size of the entries that wait for a flush, once indexed. */
    public long weight() {
        long total = 0;
        for (Generation generation : generations) {
            total += generation.weight();
        }
        return total;
    }

    /** The generation that takes new writes. For anyone but the writer it may be frozen already. */
    public Generation active() {
        Generation[] current = generations;
        return current[current.length - 1];
    }

    /** For the writer, whose generations cannot change: what they are after a commit that ends the active one. */
    Generation[] prepareFreeze(long frozenAt) {
        Generation[] before = generations;
        Generation[] after = Arrays.copyOf(before, before.length + 1);
        after[before.length] = new Generation(frozenAt, before[before.length - 1]);
        return after;
    }

    /** Takes in this JVM's own commit, and allocates nothing. {@code frozen} is from {@link #prepareFreeze}. */
    void committed(long end, Generation @Nullable [] frozen) {
        lock.lock();
        try {
            if (frozen != null) {
                active().freezeAt(frozen[frozen.length - 1].start);
                generations = frozen;
            }
            position = end;
        } finally {
            lock.unlock();
        }
    }

    /** Tells the budget of what was added, and makes room if there is too little. The caller may be kept waiting. */
    public void settle() {
        boolean grown = false;
        for (Generation generation : generations) {
            if (generation.isUnsettled()) {
                generation.settle();
                grown = true;
            }
        }
        if (grown) {
            MemtablePressure.relieve();
        }
    }

    /** Whether the budget wants the active generation flushed before it is full. */
    public boolean isFlushWanted() {
        return active().start < flushWantedBefore;
    }

    /** Whether a writer that adds so much must flush in its own commit, since the JVM has no room for more. */
    public boolean isOutOfRoom(long addedBytes) {
        return MemtablePressure.isWorthFlushing(weight() + addedBytes)
                && (MemtablePressure.isExhausted(addedBytes) || (isFlushWanted() && !pager.isBackgroundRunning()));
    }

    long heapBytes() {
        long total = 0;
        for (Generation generation : generations) {
            total += generation.heapBytes();
        }
        return total;
    }

    /** Has the background flush, or else the next writer. If it is urgent and nobody will, it {@link #forget}s. */
    void requestFlush(boolean urgent) {
        Generation active = active();
        if (MemtablePressure.isWorthFlushing(active.weight())) {
            flushWantedBefore = active.start + 1;
        }
        if (pager.isBackgroundRunning()) {
            pager.requestWork();
        } else if (urgent) {
            forget();
        }
    }

    /** Lets go of everything, unless a transaction is using it. The next to begin reads it from the log again. */
    void forget() {
        if (lock.tryLock()) {
            try {
                Generation[] empty = {new Generation(0)};
                if (active().releaseIfAlone()) {
                    position = UNKNOWN;
                    replace(empty);
                }
            } finally {
                lock.unlock();
            }
        }
    }

    /** Moves the oldest generation that only old snapshots need to disk. Returns false if it has moved none. */
    boolean spillOne() {
        Generation oldest = holdOldestRetired();
        if (oldest == null) {
            return false;
        }
        try {
            return trySpill(oldest);
        } finally {
            oldest.release();
        }
    }

    private boolean trySpill(Generation generation) {
        if (System.nanoTime() - spillAgainAtNanos < 0) {
            return false;
        }
        try {
            generation.spill(pager.files());
            pager.backgroundFailures().clear(SPILL);
            return true;
        } catch (StorageException e) {
            pager.backgroundFailures().report(SPILL, e);
            spillAgainAtNanos = System.nanoTime() + SPILL_RETRY_NANOS;
            return false;
        }
    }

    private @Nullable Generation holdOldestRetired() {
        lock.lock();
        try {
            for (int i = 0; i < retired.size(); i++) {
                if (!retired.get(i).isSpilled() && retired.get(i).tryHold()) {
                    return retired.get(i);
                }
            }
            return null;
        } finally {
            lock.unlock();
        }
    }

    /** Counts them against the JVM's memory, until {@link #close}. */
    public void open() {
        MemtablePressure.register(this);
    }

    public void close() {
        MemtablePressure.unregister(this);
        lock.lock();
        try {
            replace(new Generation[] {new Generation(0)});
        } finally {
            lock.unlock();
        }
    }
}
