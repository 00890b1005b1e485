package dev.gemel.sql.table;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.Registers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Reads all stretches of a {@link TreePath} side by side, in the order of the terms after their equal ones. */
final class MergedScan implements TableCursor {
    private final TreePath path;
    private final KeyRanges ranges;
    private final TreeRow row;
    private final CursorHost host;
    private final boolean backwards;

    /** The first {@link #live} have entries left. The others are kept for their cursors. */
    private final List<Stretch> stretches = new ArrayList<>();

    private int live;
    private int current;
    private long entries;

    private final class Stretch {
        final Cursor cursor = host.cursor(path.table.table, path.tree.id());
        final ByteSink end = new ByteSink();

        /** A copy of the cursor's key after the equal terms, since a write may take the key itself away. */
        final ByteSink rest = new ByteSink();

        int prefixLength;

        void noteKey() {
            entries++;
            rest.clear();
            rest.append(cursor.keyArray(), cursor.keyOffset() + prefixLength, cursor.keyLength() - prefixLength);
        }

        boolean advance() {
            if ((backwards ? cursor.previous() : cursor.next()) && TreeScan.isBefore(cursor, end) != backwards) {
                noteKey();
                return true;
            }
            TreeScan.endStretch(cursor, end);
            return false;
        }
    }

    MergedScan(TreePath path, KeyRanges ranges, TreeRow row, CursorHost host) {
        host.requireCaller();
        this.path = path;
        this.ranges = ranges;
        this.row = row;
        this.host = host;
        this.backwards = path.order.backwards();
    }

    @Override
    public void open() {
        live = 0;
        current = -1;
        for (ranges.open(); ranges.next(null); host.step()) {
            if (live == stretches.size()) {
                stretches.add(new Stretch());
            }
            Stretch stretch = stretches.get(live);
            if (TreeScan.seekStart(stretch.cursor, ranges, backwards)) {
                KeyWriter end = backwards ? ranges.low : ranges.high;
                stretch.end.clear();
                stretch.end.append(end.array(), 0, end.length());
                stretch.prefixLength = ranges.prefixLength();
                stretch.noteKey();
                live++;
            }
        }
    }

    @Override
    public boolean next() {
        do {
            if (current >= 0 && !stretches.get(current).advance()) {
                Collections.swap(stretches, current, --live);
            }
            current = first();
        } while (current >= 0 && !stretches.get(current).cursor.refresh());
        if (current >= 0) {
            row.take(stretches.get(current).cursor);
        }
        return current >= 0;
    }

    private int first() {
        int best = live - 1;
        for (int i = 0; i < live - 1; i++) {
            best = (stretches.get(i).rest.compareBytes(stretches.get(best).rest) < 0) != backwards ? i : best;
        }
        return best;
    }

    @Override
    public Registers.Loader row() {
        return row;
    }

    @Override
    public long entriesRead() {
        return entries + row.fetches();
    }
}
