package dev.gemel.sql.table;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.scan.PrefixSeeking;
import dev.gemel.mergetree.scan.Skipping;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the stretches of a {@link TreePath} one after another. */
public final class TreeScan implements TableCursor {
    /** How many entries are passed over between checks for a cancel. */
    private static final long SKIPPED_AT_ONCE = 1 << 20;

    private final TreePath path;
    private final KeyRanges ranges;
    private final TreeRow row;
    private final CursorHost host;
    private final Cursor cursor;
    private final boolean backwards;
    private final boolean point;
    private final boolean byPrefix;
    private boolean hasEnd;

    /** Whether the cursor is within the present stretch, and whether the search has ended. */
    private boolean inRange;

    private boolean done;

    /** Whether the present stretch is set but not yet entered, and whether it is the last. */
    private boolean pending;

    private boolean confined;
    private boolean stepped;
    private long entries;

    TreeScan(TreePath path, KeyRanges ranges, TreeRow row, CursorHost host) {
        this.path = path;
        this.ranges = ranges;
        this.row = row;
        this.host = host;
        this.cursor = host.cursor(path.table.table, path.tree.id());
        this.backwards = path.order.backwards();
        this.point = path.isPoint();
        this.byPrefix = path.isUniquePrefix();
    }

    public TreePath path() {
        return path;
    }

    @Override
    public TreeRow row() {
        return row;
    }

    @Override
    public void open() {
        hasEnd = path.bounds.isSearch() || path.order.nullsLast();
        inRange = false;
        done = false;
        pending = false;
        confined = false;
        ranges.open();
    }

    /** Starts over on just this range, which is a part of what {@link #ranges} gave. */
    public void open(KeyRange range) {
        confined = true;
        done = false;
        enter(range.low(), range.high());
    }

    /** All stretches of the search, or null if there are more than {@code most}. Afterwards it must be opened again. */
    public @Nullable List<KeyRange> ranges(int most) {
        List<KeyRange> all = new ArrayList<>();
        for (ranges.open(); all.size() <= most && ranges.next(cursor); ) {
            all.add(new KeyRange(ranges.low.toBytes(), ranges.high.toBytes()));
        }
        return all.size() <= most ? all : null;
    }

    /** Hands over what is left of the present stretch, after the row that it is on. It goes on with the next stretch. */
    public KeyRange leaveStretch() {
        inRange = false;
        return new KeyRange(row.entry().keySuccessor(), ranges.high.toBytes());
    }

    /** Takes back the rest of the stretch that it left. */
    public void enter(byte[] low, byte[] high) {
        ranges.low.truncate(confined ? 0 : ranges.prefixLength());
        ranges.low.appendRange(low, ranges.low.length(), low.length);
        ranges.high.clear();
        ranges.high.append(high, 0, high.length);
        hasEnd = true;
        inRange = false;
        pending = true;
    }

    /** Whether the row that it is on came by a step, and not by a seek. */
    public boolean stepped() {
        return stepped;
    }

    @Override
    @CompiledAlone
    public boolean next() {
        stepped = inRange && step() && (!hasEnd || isWithin(cursor, ranges, backwards));
        if (!stepped && !nextStretch()) {
            return false;
        }
        entries++;
        row.take(cursor);
        return true;
    }

    private boolean step() {
        return path.distinctTerms > 0 ? jump() : backwards ? cursor.previous() : cursor.next();
    }

    private boolean jump() {
        KeyWriter prefix = new KeyWriter();
        row.entry().copyTerms(path.tree.layout(), path.distinctTerms, prefix);
        return seekPast(cursor, prefix, backwards);
    }

    /** Moves past all keys that start with {@code prefix}. */
    static boolean seekPast(Cursor cursor, KeyWriter prefix, boolean backwards) {
        if (backwards) {
            return cursor.seekLower(prefix.array(), 0, prefix.length());
        }
        prefix.addUpperEdge();
        return cursor.seekCeiling(prefix.array(), 0, prefix.length());
    }

    @CompiledAlone
    private boolean nextStretch() {
        if (inRange && hasEnd) {
            endStretch(cursor, backwards ? ranges.low : ranges.high);
        }
        inRange = false;
        while (nextRange()) {
            if (point ? seekPoint() : seekStart(cursor, ranges, backwards)) {
                inRange = !point;
                return true;
            }
            entries++;
            host.step();
        }
        return false;
    }

    private boolean seekPoint() {
        return byPrefix
                ? ((PrefixSeeking) cursor).seekPrefix(ranges.low.array(), ranges.low.length(), path.tree.layout())
                : cursor.seek(ranges.low.array(), 0, ranges.low.length());
    }

    private boolean nextRange() {
        if (pending) {
            pending = false;
            return true;
        }
        done = done || confined || !ranges.next(cursor);
        return !done;
    }

    /** Moves to the first entry of the present stretch, if it has one. */
    @CompiledAlone
    static boolean seekStart(Cursor cursor, KeyRanges ranges, boolean backwards) {
        boolean found = (backwards
                        ? cursor.seekLower(ranges.high.array(), 0, ranges.high.length())
                        : cursor.seekCeiling(ranges.low.array(), 0, ranges.low.length()))
                && isWithin(cursor, ranges, backwards);
        if (!found) {
            endStretch(cursor, backwards ? ranges.low : ranges.high);
        }
        return found;
    }

    /** Keeps a concurrent transaction from depending on the key that ended the stretch, or on the gap before it. */
    @CompiledAlone
    static void endStretch(Cursor cursor, ByteSink end) {
        cursor.endScanAt(end.array(), 0, end.length());
    }

    private static boolean isWithin(Cursor cursor, KeyRanges ranges, boolean backwards) {
        return isBefore(cursor, backwards ? ranges.low : ranges.high) != backwards;
    }

    static boolean isBefore(Cursor cursor, ByteSink key) {
        int offset = cursor.keyOffset();
        return Arrays.compareUnsigned(
                        cursor.keyArray(), offset, offset + cursor.keyLength(), key.array(), 0, key.length())
                < 0;
    }

    @Override
    public long skip(long rows) {
        if (point || path.distinctTerms > 0) {
            return TableCursor.super.skip(rows);
        }
        long passed = 0;
        while (passed < rows) {
            if (inRange) {
                byte[] end = (backwards ? ranges.low : ranges.high).toBytes();
                passed += ((Skipping) cursor).skip(Math.min(rows - passed, SKIPPED_AT_ONCE), !backwards, end);
                host.checkCancelled();
            }
            if (passed < rows) {
                if (!next()) {
                    break;
                }
                passed++;
            }
        }
        return passed;
    }

    @Override
    public long entriesRead() {
        return entries + row.fetches();
    }
}
