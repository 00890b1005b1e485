package dev.gemel.mergetree.memory;

import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.segment.SegmentCursor;
import dev.gemel.pager.io.Bytes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A position among the entries of a {@link SpilledBuffer} that lay between two offsets. */
final class SpilledCursor {
    final SpilledBuffer buffer;

    /** On the current entry, whose value starts with the prefix. */
    final SegmentCursor cursor = new SegmentCursor();

    private final int from;
    private final int to;
    private int segment;

    SpilledCursor(SpilledBuffer buffer, int from, int to) {
        this.buffer = buffer;
        this.from = from;
        this.to = to;
    }

    /** The entry's offset in the buffer. */
    int offset() {
        return Bytes.getInt(cursor.valueArray(), cursor.valueOffset());
    }

    long epoch() {
        return Bytes.getLong(cursor.valueArray(), cursor.valueOffset() + Integer.BYTES);
    }

    /** Moves to the newest entry of exactly this key. Unlike a seek, it never passes the unseen entries of others. */
    boolean find(Key key, long hash) {
        int first = buffer.search(key, true);
        boolean found = open(first) && buffer.segments.get(first).mayContain(hash);
        found = found && cursor.seek(key.bytes, 0, key.length);
        while (found && !isVisible()) {
            found = step() && isAt(key);
        }
        return found;
    }

    private boolean isAt(Key key) {
        return Arrays.equals(cursor.keyArray(), 0, cursor.keyLength(), key.bytes, 0, key.length);
    }

    boolean seekAbove(Key key, boolean inclusive) {
        return settle(open(buffer.search(key, inclusive))
                && (inclusive
                        ? cursor.seekCeiling(key.bytes, 0, key.length)
                        : cursor.seekHigher(key.bytes, 0, key.length)));
    }

    /** Moves to the oldest entry of the last key below this one, or at it too. Null is above all keys. */
    boolean seekBelow(@Nullable Key key, boolean inclusive) {
        boolean found = open(key == null ? buffer.segments.size() : buffer.search(key, !inclusive))
                && key != null
                && (inclusive
                        ? cursor.seekFloor(key.bytes, 0, key.length)
                        : cursor.seekLower(key.bytes, 0, key.length));
        while (found || (open(segment - 1) && cursor.last())) {
            if (isVisible()) {
                return true;
            }
            found = cursor.previous();
        }
        return false;
    }

    boolean next() {
        return settle(step());
    }

    /** Like {@link #next}, but only among the entries of this key. */
    boolean older(Key key) {
        boolean found;
        do {
            found = step() && isAt(key);
        } while (found && !isVisible());
        return found;
    }

    private boolean settle(boolean onEntry) {
        boolean found = onEntry;
        while (found && !isVisible()) {
            found = step();
        }
        return found;
    }

    private boolean step() {
        return cursor.next() || (open(segment + 1) && cursor.first());
    }

    private boolean isVisible() {
        int offset = offset();
        return offset >= from && offset < to;
    }

    private boolean open(int number) {
        segment = number;
        if (number < 0 || number >= buffer.segments.size()) {
            return false;
        }
        cursor.open(buffer.segments.get(number).open());
        return true;
    }
}
