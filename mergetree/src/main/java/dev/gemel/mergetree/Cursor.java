package dev.gemel.mergetree;

import dev.gemel.mergetree.entry.Key;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A position in a {@link Tree}. Each move returns whether the cursor is then on an entry.
 *
 * <p>The key and value are exposed in place, must not be changed, and are valid until the next move or write. They may
 * be passed to a seek or a write. The position survives writes, commits and rollbacks: {@link #next} and {@link
 * #previous} go on from the key that the cursor was on, in the tree as it is now. A cursor holds no lock, needs no
 * closing, and can be used again in later transactions.
 */
public interface Cursor {
    boolean first();

    boolean last();

    /** Moves to exactly this key, or to no entry. This is the cheapest read: it skips levels by their filters. */
    boolean seek(byte[] key, int offset, int length);

    /** Moves to the first entry at or after the key. */
    boolean seekCeiling(byte[] key, int offset, int length);

    /** Moves to the first entry after the key. */
    boolean seekHigher(byte[] key, int offset, int length);

    /** Moves to the last entry at or before the key. */
    boolean seekFloor(byte[] key, int offset, int length);

    /** Moves to the last entry before the key. */
    boolean seekLower(byte[] key, int offset, int length);

    boolean next();

    boolean previous();

    boolean valid();

    /** Makes the value current after a write. If the entry is gone it returns false, and moves go on from its key. */
    boolean refresh();

    /** Leaves the current entry. */
    void reset();

    /**
     * Leaves the current entry, and from now on shows only the keys from {@code low} up to but not including {@code
     * high}. Null is no bound. The arrays are kept, not copied. A concurrent transaction conflicts with nothing outside
     * the bounds.
     */
    void restrict(byte @Nullable [] low, byte @Nullable [] high);

    /** Restricts the cursor to the keys that start with {@code prefix}. */
    default void restrictToPrefix(byte[] prefix) {
        restrict(prefix, Key.afterPrefix(prefix, prefix.length));
    }

    /**
     * Declares that the last move was of interest only up to this key, or when going backwards down to and including it.
     * A concurrent transaction then does not count what lay beyond as read. It is {@link #restrict} after the fact, and
     * costs nothing in other transactions.
     */
    void endScanAt(byte[] key, int offset, int length);

    byte[] keyArray();

    int keyOffset();

    int keyLength();

    /** The array that holds the value. Call it before {@link #valueOffset}: it is what reads a large value. */
    byte[] valueArray();

    int valueOffset();

    int valueLength();

    /**
     * Copies up to {@code length} bytes of the value, starting at {@code from}, and returns how many there were. Of a
     * large value in the b-tree it reads only the pages that hold them.
     */
    int readValue(int from, byte[] into, int offset, int length);

    /** A copy of the key. */
    default byte[] key() {
        return Arrays.copyOfRange(keyArray(), keyOffset(), keyOffset() + keyLength());
    }

    /** A copy of the value. */
    default byte[] value() {
        byte[] copy = new byte[valueLength()];
        readValue(0, copy, 0, copy.length);
        return copy;
    }
}
