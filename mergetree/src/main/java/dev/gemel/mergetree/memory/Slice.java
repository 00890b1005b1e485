package dev.gemel.mergetree.memory;

/** The part of a buffer that one reader sees. */
public record Slice(Entries entries, int from, int to) {
    /** All that a private buffer has now. */
    public static Slice of(Buffer own) {
        return new Slice(own, 0, own.size());
    }

    /** About how many entries it has, by the average of the whole buffer. */
    public long estimateCount() {
        return Math.max(Math.min(1, length()), (long) (entries.entriesPerByte() * length() + 0.5));
    }

    public int length() {
        return to - from;
    }
}
