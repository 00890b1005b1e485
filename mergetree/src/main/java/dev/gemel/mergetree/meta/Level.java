package dev.gemel.mergetree.meta;

import dev.gemel.mergetree.entry.Key;
import java.util.List;

/**
 * Segments of one tree with disjoint key ranges, in order. It is immutable.
 *
 * <p>A tree numbers its flushes, and a level holds what is left of those from {@link Id#oldest} to {@link Id#newest}. A
 * merge takes neighbouring levels into one that spans them all and is one age older. It goes up the keys in steps: each
 * adds segments to the output, and removes what it read from the inputs, by dropping a segment or raising its separator.
 * So a merge is unfinished exactly when one level spans others, and needs no other record.
 */
public final class Level {
    /** A level with a higher {@code oldest} is newer; where that ties, the one with the lower age is. */
    public record Id(long oldest, long newest, int age) {}

    public final Id id;
    public final List<SegmentRow> segments;
    public final long pages;
    private final long[] lastHeads;
    private final long[] separatorHeads;
    private final SegmentRow[] rows;

    Level(Id id, List<SegmentRow> segments) {
        this.id = id;
        this.segments = List.copyOf(segments);
        rows = segments.toArray(new SegmentRow[0]);
        lastHeads = new long[rows.length];
        separatorHeads = new long[rows.length];
        long total = 0;
        for (int i = 0; i < rows.length; i++) {
            lastHeads[i] = Key.head(rows[i].lastKey(), 0, rows[i].lastKey().length);
            separatorHeads[i] = Key.head(rows[i].separator(), 0, rows[i].separator().length);
            total += rows[i].pages();
        }
        pages = total;
    }

    int size() {
        return rows.length;
    }

    SegmentRow row(int index) {
        return rows[index];
    }

    /** The first segment whose last key is above the key, or at it too if {@code inclusive}; or else the size. */
    int search(Key key, boolean inclusive) {
        int least = inclusive ? 0 : 1;
        int low = 0;
        for (int high = rows.length; low < high; ) {
            int middle = (low + high) >>> 1;
            long head = lastHeads[middle];
            if (head == key.head ? -Integer.signum(key.compareTo(rows[middle].lastKey())) < least : head < key.head) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    boolean isBelowSeparator(Key key, int index) {
        long head = separatorHeads[index];
        return head == key.head ? key.compareTo(rows[index].separator()) < 0 : key.head < head;
    }
}
