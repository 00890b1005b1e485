package dev.gemel.mergetree.meta;

import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.entry.Source;
import dev.gemel.mergetree.meta.SegmentRow.Census;
import dev.gemel.mergetree.scan.KeyPrefix;
import dev.gemel.mergetree.segment.Chunk;
import dev.gemel.mergetree.segment.RegionRange;
import dev.gemel.mergetree.segment.SegmentCursor;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Reads a level. A key's entries are all in one segment. */
public final class LevelSource extends Source {
    private static final Level NO_LEVEL = new Level(new Level.Id(0, 0, 0), List.of());

    private final SegmentCursor cursor = new SegmentCursor();
    private Level level;
    private int index;

    public LevelSource(Level level) {
        this.level = level;
    }

    /** Turns to another level, and keeps the buffers. */
    public void open(Level next) {
        level = next;
        leave();
    }

    /** Lets go of the level, and of a large entry or a scan's buffers. */
    public void close() {
        level = NO_LEVEL;
        if (cursor.trim()) {
            forgetKey();
        }
        leave();
    }

    @Override
    public boolean find(Key target, long hash) {
        index = level.search(target, true);
        if (index == level.size() || level.isBelowSeparator(target, index)) {
            return leave();
        }
        StoredSegment stored = level.row(index).stored();
        if (!stored.mayContain(hash)) {
            return leave();
        }
        cursor.open(stored.open());
        return moved(cursor.seek(target.bytes, 0, target.length));
    }

    @Override
    @CompiledAlone
    public boolean seekAbove(Key target, boolean inclusive) {
        index = level.search(target, inclusive);
        if (index == level.size() || level.isBelowSeparator(target, index)) {
            return enter();
        }
        openSegment();
        return moved(
                inclusive
                        ? cursor.seekCeiling(target.bytes, 0, target.length)
                        : cursor.seekHigher(target.bytes, 0, target.length));
    }

    @Override
    public boolean seekPrefix(Key prefix, long hash, KeyPrefix rule) {
        // If any key has the prefix, the first such is in this segment.
        index = level.search(prefix, true);
        return (index < level.size() && level.row(index).stored().mayHavePrefix(hash, rule))
                ? seekAbove(prefix, true)
                : leave();
    }

    @Override
    public boolean seekBelow(@Nullable Key target, boolean inclusive) {
        index = target == null ? level.size() : level.search(target, true);
        if (target == null || index == level.size() || !seekBelowWithin(target, inclusive)) {
            if (--index < 0) {
                return leave();
            }
            openSegment();
            cursor.last();
        }
        // The cursor is on the key's oldest entry.
        return moved(isPlain(level.row(index).census()) || cursor.seek(cursor.keyArray(), 0, cursor.keyLength()));
    }

    @Override
    public boolean stepBelow(Key current) {
        boolean stepped = isAt(current) && isPlain(level.row(index).census()) && cursor.previous() && isLive();
        return stepped ? moved(true) : seekBelow(current, false);
    }

    /** Whether the cursor's key is not one that a merge has taken away. */
    private boolean isLive() {
        byte[] separator = level.row(index).separator();
        return Arrays.compareUnsigned(cursor.keyArray(), 0, cursor.keyLength(), separator, 0, separator.length) >= 0;
    }

    private boolean seekBelowWithin(Key target, boolean inclusive) {
        if (level.isBelowSeparator(target, index)) {
            return false;
        }
        openSegment();
        boolean found = inclusive
                ? cursor.seekFloor(target.bytes, 0, target.length)
                : cursor.seekLower(target.bytes, 0, target.length);
        return found && isLive();
    }

    @Override
    public boolean next() {
        if (cursor.next()) {
            return moved(true);
        }
        index++;
        return enter();
    }

    @Override
    @CompiledAlone
    public boolean decode(Chunk chunk) {
        if (!isPlain(level.row(index).census()) || cursor.valueLength() > Chunk.HUGE_VALUE_BYTES) {
            return false;
        }
        cursor.decode(chunk);
        level.row(index).stored().scanned(cursor.segment(), chunk.count);
        return moved(true);
    }

    /** Whether every reader sees all of a segment's entries, and no key has more than one. */
    private static boolean isPlain(Census census) {
        return census.maxEpoch() == 0 && census.operands() == 0;
    }

    @Override
    public long pass(long most, byte @Nullable [] bound) {
        if (!cursor.valid()) {
            return 0;
        }
        long passed = passRegions(most, bound);
        if (cursor.isOnLast()) {
            passed += passSegments(most - passed, bound);
        }
        return passed;
    }

    private long passRegions(long most, byte @Nullable [] bound) {
        Census census = level.row(index).census();
        if (!isPlain(census) || census.deletes() > 0) {
            return 0;
        }
        long passed = cursor.passRegions(most, bound);
        moved(true);
        return passed;
    }

    private long passSegments(long most, byte @Nullable [] bound) {
        long passed = 0;
        for (; index + 1 < level.size(); index++) {
            SegmentRow row = level.row(index + 1);
            Census census = row.census();
            if (!isPlain(census)
                    || census.deletes() > 0
                    || census.entries() > most - passed
                    || (bound != null && Arrays.compareUnsigned(row.lastKey(), bound) >= 0)
                    || isCut(row)) {
                break;
            }
            passed += census.entries();
        }
        if (passed > 0) {
            openSegment();
            moved(cursor.last());
        }
        return passed;
    }

    /** Whether a merge has taken some of the segment's keys away. */
    private static boolean isCut(SegmentRow row) {
        return Arrays.compareUnsigned(row.separator(), row.stored().open().minKey()) > 0;
    }

    @Override
    public Estimate estimate(Key low, @Nullable Key high) {
        double entries = 0;
        double addedKeys = 0;
        for (int i = level.search(low, true); startsBelow(i, high); i++) {
            Census census = level.row(i).census();
            double inRange = isAtEdge(i, low, high) ? regions(i, low, high).entries() : census.entries();
            long added = (long) census.entries() - census.retained() - census.shadows() - census.deletes();
            entries += inRange;
            addedKeys += inRange * added / census.entries();
        }
        return new Estimate(entries, addedKeys);
    }

    @Override
    public void sample(Key low, @Nullable Key high, double stride, ObjDoubleConsumer<byte[]> sink) {
        double passed = 0;
        for (int i = level.search(low, true); startsBelow(i, high); i++) {
            SegmentRow row = level.row(i);
            boolean whole = row.census().entries() <= stride && !isAtEdge(i, low, high);
            RegionRange regions = whole ? null : regions(i, low, high);
            int pieces = regions == null ? 1 : regions.regionCount();
            for (int piece = 0; piece < pieces; piece++) {
                passed += regions == null ? row.census().entries() : regions.entries() / pieces;
                if (passed >= stride) {
                    sink.accept(regions == null ? row.lastKey().clone() : regions.bound(piece), passed);
                    passed = 0;
                }
            }
        }
    }

    private boolean startsBelow(int segment, @Nullable Key high) {
        return segment < level.size()
                && (high == null || high.compareTo(level.row(segment).separator()) > 0);
    }

    /** Whether a bound may cut the segment. An unfinished merge cuts only a level's first, unless threads share it. */
    private boolean isAtEdge(int segment, Key low, @Nullable Key high) {
        return segment == 0
                || !level.isBelowSeparator(low, segment)
                || (high != null && high.compareTo(level.row(segment).lastKey()) <= 0);
    }

    private RegionRange regions(int segment, Key low, @Nullable Key high) {
        SegmentRow row = level.row(segment);
        byte[] from = low.compareTo(row.separator()) > 0 ? low.copy() : isCut(row) ? row.separator() : null;
        byte[] to = high != null && high.compareTo(row.lastKey()) <= 0 ? high.copy() : null;
        return new RegionRange(row.stored().open(), from, to);
    }

    /** Moves to the first live entry of the segment at {@link #index}. */
    private boolean enter() {
        if (index >= level.size()) {
            return leave();
        }
        openSegment();
        byte[] separator = level.row(index).separator();
        return moved(cursor.seekCeiling(separator, 0, separator.length));
    }

    private void openSegment() {
        cursor.open(level.row(index).stored().open());
    }

    private boolean moved(boolean found) {
        if (found && cursor.valueLength() > Chunk.HUGE_VALUE_BYTES) {
            cursor.loosen();
        }
        return found ? land(cursor.keyArray(), 0, cursor.keyLength()) : leave();
    }

    @Override
    public int kind() {
        return cursor.kind();
    }

    @Override
    public long epoch() {
        return cursor.epoch();
    }

    @Override
    public byte[] valueArray() {
        return cursor.valueArray();
    }

    @Override
    public int valueOffset() {
        return cursor.valueOffset();
    }

    @Override
    public int valueLength() {
        return cursor.valueLength();
    }
}
