package dev.gemel.sql.table;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.scan.Scannable;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Visits entries from all over a tree. None of this counts as a read in a concurrent transaction. */
abstract class SampledEntries {
    private static final int MAX_STRIDE = 16;

    /** Called with the cursor on each chosen entry. Returning false ends the visit. */
    abstract boolean visit(Cursor at);

    /** A tree has few places to start from if it is small, and then several entries are taken from each. */
    final void visitAbout(int wanted, Tree tree, long entries) {
        List<byte[]> starts = new ArrayList<>(((Scannable) tree).splitKeys(null, null, wanted));
        starts.add(0, new byte[0]);
        int perStart = Math.max(1, wanted / starts.size());
        int stride = (int) Math.max(1, Math.min(MAX_STRIDE, entries / wanted));
        // Steps of uneven length keep the sample from falling in with a pattern in the data.
        SplittableRandom random = new SplittableRandom(1);
        Cursor cursor = tree.peekingCursor();
        boolean goesOn = true;
        for (int place = 0; goesOn && place < starts.size(); place++) {
            byte[] start = starts.get(place);
            boolean more = cursor.seekCeiling(start, 0, start.length);
            for (int i = 0; more && goesOn && i < perStart; i++) {
                for (int steps = random.nextInt(2 * stride - 1) + (i == 0 ? 0 : 1); more && steps > 0; steps--) {
                    more = cursor.next();
                }
                goesOn = !more || visit(cursor);
            }
        }
        cursor.reset();
    }
}
