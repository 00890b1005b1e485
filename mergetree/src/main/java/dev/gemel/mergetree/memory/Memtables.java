package dev.gemel.mergetree.memory;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.txn.Transaction;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The generations that a JVM's connections share, kept in step with the log. */
public final class Memtables {
    private static final long UNKNOWN = -1;

    // Changed only under this object's monitor. Oldest first, and never empty; the array is replaced, not changed.
    private volatile Generation[] generations = {new Generation(0)};

    /** Every frame before this position has been taken in. */
    private volatile long position = UNKNOWN;

    /**
     * Returns generations that include all of the snapshot's, and perhaps newer or flushed ones. It returns null if one
     * was let go just after the snapshot was taken, which cannot happen to a writer; a reader takes a newer snapshot.
     */
    @CompiledAlone
    public Generation @Nullable [] of(Transaction snapshot) {
        long start = snapshot.logicalStart();
        if (position < snapshot.position() || generations[0].end() <= start) {
            catchUp(snapshot, start);
        }
        Generation[] current = generations;
        if (current[0].start <= start) {
            return current;
        }
        requireNewerThan(snapshot);
        return null;
    }

    /** Only a newer snapshot can have let a generation go. Without one, taking another would go on for ever. */
    private synchronized void requireNewerThan(Transaction snapshot) {
        if (position == snapshot.position()) {
            throw snapshot.corrupt("its log lacks blind writes that are still needed");
        }
    }

    private synchronized void catchUp(Transaction snapshot, long start) {
        if (position < snapshot.position()) {
            boolean afresh = position < start;
            long from = afresh ? start : position;
            Replay replay = new Replay(snapshot, afresh ? new Generation[] {new Generation(start)} : generations);
            // If the replay fails, the buffers that it was adding to are never used again for a new snapshot.
            position = UNKNOWN;
            snapshot.replay(from, replay);
            generations = replay.finish();
            position = snapshot.position();
        }
        int flushed = 0;
        while (generations[flushed].end() <= start) {
            flushed++;
        }
        if (flushed > 0) {
            generations = Arrays.copyOfRange(generations, flushed, generations.length);
        }
    }

    /** About how much memory all generations take. */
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

    /** Takes in this JVM's own commit. {@code frozenAt} is the position after its schedule frame, or 0. */
    synchronized void committed(long end, long frozenAt) {
        if (frozenAt != 0) {
            generations = freeze(generations, frozenAt);
        }
        position = end;
    }

    static Generation[] freeze(Generation[] before, long position) {
        Generation[] after = Arrays.copyOf(before, before.length + 1);
        after[before.length] = new Generation(position, before[before.length - 1]);
        before[before.length - 1].freezeAt(position);
        return after;
    }
}
