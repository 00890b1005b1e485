package dev.gemel.mergetree.view;

import dev.gemel.mergetree.entry.Key;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The last long run of deleted keys that a scan in each direction had to skip. Without it, taking from the head of a
 * queue, or asking again and again for the last key after many deletes, would step over the same tombstones each time.
 */
public final class DeadRanges {
    /** No key from {@code low} up to but not including {@code high} has a value. Null is no bound. */
    public record Range(byte[] low, byte @Nullable [] high) {
        boolean contains(byte[] key, int offset, int length) {
            return Arrays.compareUnsigned(key, offset, offset + length, low, 0, low.length) >= 0
                    && (high == null || Arrays.compareUnsigned(key, offset, offset + length, high, 0, high.length) < 0);
        }
    }

    private final View view;
    private @Nullable Range ahead;
    private @Nullable Range behind;
    private long contentStamp;

    public DeadRanges(View view) {
        this.view = view;
    }

    public @Nullable Range around(Key key, boolean forward) {
        Range range = forward ? ahead : behind;
        return range != null && contentStamp == view.contentStamp && range.contains(key.bytes, 0, key.length)
                ? range
                : null;
    }

    public void note(Range range, boolean forward) {
        if (contentStamp != view.contentStamp) {
            contentStamp = view.contentStamp;
            ahead = null;
            behind = null;
        }
        if (forward) {
            ahead = range;
        } else {
            behind = range;
        }
    }

    /** A key has been given a value. Of a range that it splits, the part that a scan meets first is kept. */
    public void written(byte[] key, int offset, int length) {
        if (ahead != null && ahead.contains(key, offset, length)) {
            ahead = new Range(ahead.low, Arrays.copyOfRange(key, offset, offset + length));
        }
        if (behind != null && behind.contains(key, offset, length)) {
            behind = new Range(Key.successor(Arrays.copyOfRange(key, offset, offset + length), length), behind.high);
        }
    }
}
