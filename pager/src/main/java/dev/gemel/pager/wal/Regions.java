package dev.gemel.pager.wal;

/**
 * Where the live frames are. In log order they form three runs of slots, any of which may be empty: A holds positions
 * {@code [aStart, bStart)}, B holds {@code [bStart, cStart)} and C holds {@code [cStart, end)}. Frames are appended to
 * C. A is what remains of the previous lap.
 *
 * <pre>
 * 1  |------C------|...
 * 2  .......|---C--|...             a checkpoint has released the start
 * 3  |-C-|..|---A--|...             wrapped: the old C is now A
 * 4  |--B--||---A--||--C--|...      C met A, became B, and a new C began after A
 * 5  ..|-B-|........|---C---|...    A is released
 * </pre>
 */
public record Regions(long aStart, int aSlot, long bStart, int bSlot, long cStart, int cSlot, long end, int lap) {
    /** {@link #pointerTarget} when the log goes straight on. */
    static final int NO_POINTER = -1;

    public static Regions empty(long position, int slot) {
        return new Regions(position, 0, position, 0, position, slot, position, 0);
    }

    /** The slot of a position from {@code aStart} on. Positions past the end continue C. */
    public int slotOf(long position) {
        if (position >= cStart) {
            return cSlot + (int) (position - cStart);
        }
        return position >= bStart ? bSlot + (int) (position - bStart) : aSlot + (int) (position - aStart);
    }

    public int lapOf(long position) {
        return position >= bStart ? lap : lap - 1;
    }

    /** The first position of the region that holds {@code position}. */
    public long startOfRun(long position) {
        return position >= cStart ? cStart : position >= bStart ? bStart : aStart;
    }

    /** The position just past the region that holds {@code position}. */
    public long endOfRun(long position) {
        return position >= cStart ? end : position >= bStart ? cStart : bStart;
    }

    /** The number of the picture in the class comment. */
    public int state() {
        boolean hasA = aStart < bStart;
        if (bStart < cStart) {
            return hasA ? 4 : 5;
        }
        return hasA ? 3 : cSlot == 0 ? 1 : 2;
    }

    /** Gives up the frames before {@code position}, so that their slots can be reused. */
    public Regions releasing(long position) {
        if (position <= aStart) {
            return this;
        }
        long b = Math.max(bStart, position);
        long c = Math.max(cStart, position);
        return new Regions(
                position,
                position < bStart ? slotOf(position) : 0,
                b,
                b < cStart ? slotOf(b) : 0,
                c,
                slotOf(c),
                end,
                lap);
    }

    public Regions endingAt(long position) {
        return new Regions(aStart, aSlot, bStart, bSlot, cStart, cSlot, position, lap);
    }

    /**
     * If the frame at {@code position}, the next to be written, has to be a pointer, returns its target. The log wraps
     * once the free space at the start is as large as what is live, so it seldom meets its own tail.
     */
    int pointerTarget(long position, int minWrapFrames) {
        int state = state();
        if (state == 2 && cSlot >= Math.max(minWrapFrames, position - cStart)) {
            return 0;
        }
        if (state == 3 && slotOf(position) + 1 >= aSlot) {
            return aSlot + (int) (bStart - aStart);
        }
        return NO_POINTER;
    }

    /** Whether a pointer to {@code target} at {@code position} is one that a writer could have made. */
    boolean allowsPointer(long position, int target) {
        return target == 0 ? aStart == cStart : bStart == cStart && target > slotOf(position);
    }

    /** The regions after a pointer frame at {@code position}. */
    Regions following(long position, int target) {
        long next = position + 1;
        return target == 0
                ? new Regions(cStart, cSlot, next, 0, next, 0, next, lap + 1)
                : new Regions(aStart, aSlot, cStart, cSlot, next, target, next, lap);
    }
}
