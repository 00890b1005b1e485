package dev.gemel.sql.function;

import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate function at one call site. It holds the state of all groups, which the caller numbers densely from 0, in
 * arrays: a group of {@code sum} costs 32 bytes and no object. A plain or window aggregate uses group 0 alone.
 * DISTINCT, FILTER and ORDER BY are the caller's job.
 */
public abstract class Aggregate {
    /** Makes {@code group} empty. This comes before any other use of the group, and may come again to reuse it. */
    public abstract void start(int group);

    /** Adds a row to the group. */
    public abstract void step(int group, Value[] args);

    /**
     * Adds rows of a batch, in their order.
     *
     * @param groups by row; null puts them all in group 0
     */
    public void step(int @Nullable [] groups, Vector[] args, int[] rows, int count) {
        Value[] row = Value.array(args.length);
        for (int i = 0; i < count; i++) {
            for (int argument = 0; argument < args.length; argument++) {
                args[argument].get(rows[i], row[argument]);
            }
            step(groups == null ? 0 : groups[rows[i]], row);
        }
    }

    /** Whether {@link #merge} can work. */
    public boolean isMergeable() {
        return false;
    }

    /**
     * Adds the rows that a group of another instance has, as though they came now. Returns false if the result might then
     * differ from that of one instance that had all rows, and then this instance is of no more use.
     */
    public boolean merge(int group, Aggregate other, int otherGroup) {
        return false;
    }

    /** The value over the rows so far, valid until the next call of any method. More rows may follow. */
    public abstract Value result(int group);

    /** Roughly the heap held for all groups, for deciding when to spill. */
    public abstract long sizeBytes();

    /** Forgets all groups and gives up their memory. */
    public abstract void clear();

    /**
     * The form of this unused aggregate for a window frame that loses rows, which has group 0 alone. It has an inverse
     * for every built-in function but min and max.
     */
    public Aggregate forSlidingFrame() {
        return this;
    }

    /** Whether {@link #inverse} works; if not, a sliding frame starts over. */
    public boolean hasInverse() {
        return false;
    }

    /** Takes the oldest row out of the group; {@code args} are the values that {@link #step} was given for it. */
    public void inverse(int group, Value[] args) {
        throw new IllegalStateException("this aggregate has no inverse");
    }

    /**
     * Whether bare columns should take their values from the row of the latest {@link #step}. Only min and max ever say
     * no, when an earlier row holds the extreme.
     */
    public boolean tookRow() {
        return true;
    }

    /** Reads a little of each of these groups, so that the cache misses of the work that follows overlap. */
    public void prefetch(int[] groups, int count) {}
}
