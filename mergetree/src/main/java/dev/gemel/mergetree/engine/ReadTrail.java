package dev.gemel.mergetree.engine;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Notes in a {@link ReadSet} what one cursor reads. A seek starts a range, whose other end is wherever the cursor is when
 * it next seeks or turns, or when the ranges are wanted. The cursor calls this before it moves.
 */
final class ReadTrail {
    private static final int IDLE = 0;
    private static final int POINT = 1;
    private static final int FORWARD = 2;
    private static final int BACKWARD = 3;

    /** Added to a direction once the caller has said where its scan ended. */
    private static final int ENDED = 4;

    static final int STATES = 8;

    private final ReadSet reads;
    private final TreeState tree;
    private final Cursor cursor;

    /** The set's generation plus one of the states, so that a step has only this to compare. */
    private int state;

    private int followedIn;
    private int range = ReadSet.NONE;
    private boolean valueSeen;
    private byte @Nullable [] low;
    private byte @Nullable [] high;

    ReadTrail(ReadSet reads, TreeState tree, Cursor cursor) {
        this.reads = reads;
        this.tree = tree;
        this.cursor = cursor;
    }

    /** Nothing outside these bounds is read from now on. */
    void restrict(byte @Nullable [] from, byte @Nullable [] to) {
        leave();
        low = from;
        high = to;
    }

    @CompiledAlone
    void seek(byte[] key, int offset, int length) {
        settle();
        range = isBelow(key, offset, length) || isAbove(key, offset, length) ? ReadSet.NONE : reads.add(tree);
        state = reads.generation + POINT;
        valueSeen = false;
        if (range != ReadSet.NONE) {
            reads.setKey(range, key, offset, length);
        }
    }

    /** A null key is the end of the tree from which that direction starts. */
    @CompiledAlone
    void scanFrom(byte @Nullable [] key, int offset, int length, boolean inclusive, boolean forward) {
        settle();
        range = reads.add(tree, low, high);
        state = reads.generation + (forward ? FORWARD : BACKWARD);
        valueSeen = false;
        if (range == ReadSet.NONE) {
            return;
        } else if (followedIn != reads.generation) {
            reads.follow(this);
            followedIn = reads.generation;
        }
        if (key != null && forward && !isBelow(key, offset, length)) {
            reads.setLow(range, key, offset, length, inclusive);
        } else if (key != null && !forward && !isAbove(key, offset, length)) {
            reads.setHigh(range, key, offset, length, inclusive);
        }
    }

    void step(boolean forward) {
        if (state != reads.generation + (forward ? FORWARD : BACKWARD)) {
            turn(forward);
        }
        valueSeen = false;
    }

    @CompiledAlone
    private void turn(boolean forward) {
        if (state == reads.generation + (forward ? FORWARD : BACKWARD) + ENDED) {
            state -= ENDED;
        } else if (cursor.valid()) {
            scanFrom(cursor.keyArray(), cursor.keyOffset(), cursor.keyLength(), false, forward);
        }
    }

    void sawValue() {
        if (!valueSeen) {
            valueSeen = true;
            if (state == reads.generation + POINT && range != ReadSet.NONE) {
                reads.setValues(range, ReadSet.ALL_VALUES);
            }
        }
    }

    /** After a skip that ran out of entries before a bound, or before the end. The cursor has not gone that far. */
    void ranOut(byte @Nullable [] bound) {
        int direction = scanning();
        if (direction != IDLE
                && cursor.valid()
                && (bound == null || isCursorBefore(bound, 0, bound.length) == (direction == FORWARD))) {
            endAt(direction == FORWARD, bound, 0, bound == null ? 0 : bound.length);
            state = reads.generation + IDLE;
        }
    }

    /** See {@link Cursor#endScanAt}. */
    void endScanAt(byte[] key, int offset, int length) {
        int direction = scanning();
        if (direction != IDLE && (!cursor.valid() || isCursorBefore(key, offset, length) == (direction == BACKWARD))) {
            endAt(direction == FORWARD, key, offset, length);
            state += ENDED;
        }
    }

    /** After a scan from a prefix has found that no key has it. */
    void missedPrefix(byte[] prefix, int length) {
        if (scanning() != IDLE) {
            byte[] after = Key.afterPrefix(prefix, length);
            endAt(true, after, 0, after == null ? 0 : after.length);
            state = reads.generation + IDLE;
        }
    }

    /** The cursor is about to lose its position. */
    void leave() {
        settle();
        state = reads.generation + IDLE;
    }

    /** Ends the range where the cursor is now. It can still go on. */
    void settle() {
        int direction = scanning();
        if (direction == IDLE) {
            return;
        } else if (!cursor.valid()) {
            endAt(direction == FORWARD, null, 0, 0);
        } else if (direction == FORWARD) {
            reads.setHigh(range, cursor.keyArray(), cursor.keyOffset(), cursor.keyLength(), true);
            reads.setValues(range, valueSeen ? ReadSet.ALL_VALUES : ReadSet.NOT_HIGHEST_VALUE);
        } else {
            reads.setLow(range, cursor.keyArray(), cursor.keyOffset(), cursor.keyLength(), true);
            reads.setValues(range, valueSeen ? ReadSet.ALL_VALUES : ReadSet.NOT_LOWEST_VALUE);
        }
    }

    /** The direction of the range that is open, or {@link #IDLE}. */
    private int scanning() {
        int own = state - reads.generation;
        return range != ReadSet.NONE && (own == FORWARD || own == BACKWARD) ? own : IDLE;
    }

    /** Ends the range at a key or at the cursor's bound, whichever comes first. */
    private void endAt(boolean forward, byte @Nullable [] key, int offset, int length) {
        if (key == null || (forward ? isAbove(key, offset, length) : isBelow(key, offset, length))) {
            key = forward ? high : low;
            offset = 0;
            length = key == null ? 0 : key.length;
        }
        reads.setValues(range, ReadSet.ALL_VALUES);
        if (key == null) {
            reads.setOpen(range, forward);
        } else if (forward) {
            reads.setHigh(range, key, offset, length, false);
        } else {
            reads.setLow(range, key, offset, length, true);
        }
    }

    private boolean isCursorBefore(byte[] key, int offset, int length) {
        int from = cursor.keyOffset();
        return Arrays.compareUnsigned(cursor.keyArray(), from, from + cursor.keyLength(), key, offset, offset + length)
                < 0;
    }

    private boolean isBelow(byte[] key, int offset, int length) {
        return low != null && Arrays.compareUnsigned(key, offset, offset + length, low, 0, low.length) < 0;
    }

    private boolean isAbove(byte[] key, int offset, int length) {
        return high != null && Arrays.compareUnsigned(key, offset, offset + length, high, 0, high.length) >= 0;
    }
}
