package dev.gemel.mergetree.meta;

import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.entry.Source;
import dev.gemel.mergetree.segment.Segment;
import dev.gemel.mergetree.segment.SegmentCursor;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads a level. A key's entries are all in one segment. */
public final class LevelSource extends Source {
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

    @Override
    public boolean find(Key target, long hash) {
        index = level.search(target, true);
        if (index == level.size() || level.isBelowSeparator(target, index)) {
            return leave();
        }
        Segment segment = level.row(index).stored().open();
        if (!segment.mayContain(hash)) {
            return leave();
        }
        cursor.open(segment);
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
        return moved(cursor.seek(cursor.keyArray(), 0, cursor.keyLength()));
    }

    private boolean seekBelowWithin(Key target, boolean inclusive) {
        if (level.isBelowSeparator(target, index)) {
            return false;
        }
        openSegment();
        byte[] separator = level.row(index).separator();
        boolean found = inclusive
                ? cursor.seekFloor(target.bytes, 0, target.length)
                : cursor.seekLower(target.bytes, 0, target.length);
        return found
                && Arrays.compareUnsigned(cursor.keyArray(), 0, cursor.keyLength(), separator, 0, separator.length)
                        >= 0;
    }

    @Override
    public boolean next() {
        if (cursor.next()) {
            return moved(true);
        }
        index++;
        return enter();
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
