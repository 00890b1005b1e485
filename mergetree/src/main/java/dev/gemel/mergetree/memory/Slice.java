package dev.gemel.mergetree.memory;

import org.jspecify.annotations.Nullable;

/** The part of a buffer that one reader sees. */
public record Slice(Buffer buffer, int from, int to) {
    private static final int SAMPLED_ENTRIES = 64;

    /** All that a private buffer has now. */
    public static Slice of(Buffer own) {
        return new Slice(own, 0, own.size());
    }

    /** What was committed to a shared buffer after one log position and up to another, or null if nothing was. */
    public static @Nullable Slice between(Buffer shared, long after, long upTo) {
        int from = shared.sizeAt(after);
        int to = shared.sizeAt(upTo);
        return from < to ? new Slice(shared, from, to) : null;
    }

    /** About how many entries it has, by the size of the first few. */
    public long estimateCount() {
        Entry entry = new Entry();
        int count = 0;
        int at = from;
        for (; at < to && count < SAMPLED_ENTRIES; count++) {
            at = entry.read(buffer.bytes(), at);
        }
        return count == 0 ? 0 : (long) count * length() / (at - from);
    }

    public int length() {
        return to - from;
    }
}
