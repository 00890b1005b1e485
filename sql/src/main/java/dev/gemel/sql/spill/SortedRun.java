package dev.gemel.sql.spill;

import org.jspecify.annotations.Nullable;

/** Sorted entries, each a key followed by its payload, and a position among them. */
abstract class SortedRun {
    byte[] array = {};
    int keyOffset;
    int keyLength;
    int payloadLength;

    /** Moves to the next entry. Its payload may be missing until {@link #complete}. */
    abstract boolean advance();

    void complete() {}

    /** Entries in memory: keys at even indexes of an arena, each followed by its payload. */
    static final class InMemory extends SortedRun {
        private final Arena entries;
        private final int @Nullable [] order;
        private int position;

        /** Without an order they are sorted as they lie. */
        InMemory(Arena entries, int @Nullable [] order) {
            this.entries = entries;
            this.order = order;
            this.array = entries.bytes;
        }

        @Override
        boolean advance() {
            if (2 * position == entries.count()) {
                return false;
            }
            int index = order == null ? 2 * position : order[position];
            position++;
            keyOffset = entries.start(index);
            keyLength = entries.length(index);
            payloadLength = entries.length(index + 1);
            return true;
        }
    }
}
