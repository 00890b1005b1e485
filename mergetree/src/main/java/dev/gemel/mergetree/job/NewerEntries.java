package dev.gemel.mergetree.job;

import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.entry.Merge;
import dev.gemel.mergetree.entry.Source;
import dev.gemel.mergetree.memory.Slice;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.segment.EntryKind;
import java.util.Arrays;
import java.util.List;

/** Tells which keys of older data are dead, because these sources replace them for every reader. Keys must ascend. */
final class NewerEntries {
    /** A seek is cheaper than more steps than this. */
    private static final int MAX_STEPS = 16;

    private final Merge merge;
    private boolean started;
    private boolean more = true;

    NewerEntries(List<Slice> slices, List<Level> levels) {
        this.merge = Piece.merge(slices, levels);
    }

    boolean replace(Key key) {
        if (!reach(key.bytes, key.length) || !merge.member(0).isAt(key)) {
            return false;
        }
        for (int i = 0; i < merge.groupSize(); i++) {
            Source source = merge.member(i);
            do {
                if (source.epoch() == 0 && source.kind() != EntryKind.UPSERT) {
                    return true;
                }
            } while (source.next() && source.isAt(key));
        }
        return false;
    }

    /** Whether there is an entry from one key up to and including another. */
    boolean overlap(byte[] first, byte[] last) {
        return reach(first, first.length) && merge.key.compareTo(last) <= 0;
    }

    /** Moves to the first key at or after this one, and returns whether there is one. */
    private boolean reach(byte[] key, int length) {
        for (int steps = 0; more && (!started || isBelow(key, length)); steps++) {
            if (started && steps < MAX_STEPS) {
                more = merge.next();
            } else {
                merge.key.set(key, 0, length);
                more = merge.seekAbove(true);
                started = true;
            }
        }
        return more;
    }

    private boolean isBelow(byte[] key, int length) {
        return Arrays.compareUnsigned(merge.key.bytes, 0, merge.key.length, key, 0, length) < 0;
    }
}
