package dev.gemel.sql.parse;

import dev.gemel.sql.SharedCache;
import org.jspecify.annotations.Nullable;

/**
 * The syntax trees of texts that the JVM parses again and again, as when each test of a suite builds the same schema in
 * a new database. A tree is kept from the second time that its text is met, so one-off statements cost nothing.
 */
final class RepeatedTexts {
    private static final int MAX_TEXT_CHARS = 1 << 14;
    private static final int BUDGET_SHARE = 64;
    private static final int TREE_BYTES_PER_CHAR = 32;

    private static final SharedCache<Place, Parsed> TREES = new SharedCache<>(BUDGET_SHARE);

    /** The hashes of places that were met lately. Races and collisions only keep a tree sooner or later. */
    private static final int[] MET = new int[4096];

    /** Where a statement starts. Its methods are written out, since a record's own are slow to start. */
    private record Place(String text, int offset) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Place place && offset == place.offset && text.equals(place.text);
        }

        @Override
        public int hashCode() {
            return hash(text, offset);
        }
    }

    private RepeatedTexts() {}

    private static int hash(String text, int offset) {
        return text.hashCode() + offset;
    }

    private static int slot(int hash) {
        return (hash ^ hash >>> 16) & (MET.length - 1);
    }

    static @Nullable Parsed find(String text, int offset) {
        return text.length() > MAX_TEXT_CHARS ? null : TREES.get(new Place(text, offset));
    }

    static void offer(String text, int offset, Parsed parsed) {
        if (text.length() > MAX_TEXT_CHARS) {
            return;
        }
        int hash = hash(text, offset);
        if (MET[slot(hash)] == hash) {
            // Each statement of a script may come to hold a copy of its own of the whole text.
            long bytes = 256
                    + 2L * text.length()
                    + (long) TREE_BYTES_PER_CHAR * parsed.text().length();
            TREES.put(new Place(text, offset), parsed, bytes);
        }
        MET[slot(hash)] = hash;
    }
}
