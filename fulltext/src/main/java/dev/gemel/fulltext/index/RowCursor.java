package dev.gemel.fulltext.index;

/** Goes through some rows, in the order of their {@linkplain Course keys}. */
public abstract class RowCursor {
    private boolean started;
    private boolean ended;
    private long key;

    /** Moves to the first row whose key is at least the target, unless it is there or beyond already. */
    public final boolean seek(long target) {
        if (!ended && (!started || key < target)) {
            ended = !move(target);
            started = true;
        }
        return !ended;
    }

    public final boolean next() {
        ended |= key == Long.MAX_VALUE;
        return seek(key + 1);
    }

    public final long key() {
        return key;
    }

    public final boolean isAt(long other) {
        return started && !ended && key == other;
    }

    /** Lets the next seek go anywhere. */
    public void rewind() {
        started = false;
        ended = false;
    }

    /** Finds the first row from the target on, and passes its key to {@link #found}. */
    protected abstract boolean move(long target);

    protected final boolean found(long rowKey) {
        key = rowKey;
        return true;
    }

    /** Counts all its rows, and leaves it to be rewound. The course must have no limit. */
    public long count() {
        rewind();
        long count = 0;
        for (boolean more = seek(Long.MIN_VALUE); more; more = next()) {
            count++;
        }
        return count;
    }
}
