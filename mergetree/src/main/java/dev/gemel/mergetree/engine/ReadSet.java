package dev.gemel.mergetree.engine;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.view.TreeState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The key ranges that a concurrent transaction has read, gaps included. */
final class ReadSet {
    /** Past this many ranges, whole trees stand in for them. */
    private static final int MAX_RANGES = 50_000;

    /** The keys from {@code low} up to but not including {@code high}. A cursor widens it as it moves. */
    static final class Range {
        final TreeState tree;
        byte[] low;
        byte @Nullable [] high;

        /** A key whose presence was seen but whose value was not, as with the key that ends a scan. */
        byte @Nullable [] unread;

        Range(TreeState tree, byte[] low) {
            this.tree = tree;
            this.low = low;
        }
    }

    private final List<Range> ranges = new ArrayList<>();

    /** Notes a range that has no upper bound yet. */
    Range open(TreeState tree, byte[] low) {
        if (ranges.size() >= MAX_RANGES) {
            Set<TreeState> trees = new LinkedHashSet<>();
            for (Range range : ranges) {
                trees.add(range.tree);
            }
            ranges.clear();
            for (TreeState whole : trees) {
                ranges.add(new Range(whole, new byte[0]));
            }
        }
        Range range = new Range(tree, low);
        ranges.add(range);
        return range;
    }

    /** Adds what the ranges hold in the view's snapshot. */
    void describe(Fingerprint print) {
        TreeState tree = null;
        Cursor cursor = null;
        for (Range range : ranges) {
            if (cursor == null || range.tree != tree) {
                tree = range.tree;
                cursor = new TreeCursor(null, tree);
            }
            if (range.tree.sync().exists()) {
                describe(range, cursor, print);
            }
            print.add(range.tree.exists() ? -1 : -2);
        }
    }

    private static void describe(Range range, Cursor cursor, Fingerprint print) {
        byte[] low = range.low;
        byte[] high = range.high;
        boolean single = high != null
                && high.length == low.length + 1
                && high[low.length] == 0
                && Arrays.equals(low, 0, low.length, high, 0, low.length);
        cursor.restrict(low, high);
        for (boolean more = single ? cursor.seek(low, 0, low.length) : cursor.first();
                more;
                more = !single && cursor.next()) {
            int from = cursor.keyOffset();
            print.add(cursor.keyArray(), from, cursor.keyLength());
            byte[] unread = range.unread;
            if (unread == null
                    || !Arrays.equals(cursor.keyArray(), from, from + cursor.keyLength(), unread, 0, unread.length)) {
                print.add(cursor.valueArray(), cursor.valueOffset(), cursor.valueLength());
            }
        }
    }
}
