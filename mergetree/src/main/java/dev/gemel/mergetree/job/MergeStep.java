package dev.gemel.mergetree.job;

import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.memory.Slice;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.meta.LevelRows;
import dev.gemel.mergetree.meta.SegmentRow;
import dev.gemel.mergetree.meta.SegmentRow.Census;
import dev.gemel.mergetree.view.TreeState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One step of a merge: the lowest keys that its inputs still have. The step is cut into pieces at the ends of segments,
 * so its ranges follow the data. A segment that overlaps no other, as with rising keys, moves without being rewritten.
 */
final class MergeStep extends Job {
    /** A step looks this far into each level, which bounds its planning and its link. */
    private static final int MAX_SEGMENTS = 512;

    /** A step's output needs room beside its inputs, so it is about one part in this many of the file at most. */
    private static final int STEP_SHARE = 8;

    private final long reshapes;
    private final Level.Id target;
    private final Piece.Inputs inputs;
    private final Set<SegmentRow> moved = Collections.newSetFromMap(new IdentityHashMap<>());

    /** The step takes the keys below this one. */
    private byte[] end = new byte[0];

    /** Merges the tree's levels from one index up to another, which must not cut through an unfinished merge. */
    MergeStep(TreeState tree, int from, int to, int maxPieces) {
        this(tree, from, to, maxPieces, List.of(), 1);
    }

    /** Likewise, and leaves out the keys that committed memory replaces, after which about {@code liveShare} is left. */
    MergeStep(TreeState tree, int from, int to, int maxPieces, List<Slice> newer, double liveShare) {
        super(tree);
        List<Level> levels = tree.levels();
        Level.Id last = levels.get(to - 1).id;
        long newest = 0;
        int age = 0;
        for (Level level : levels.subList(from, to)) {
            newest = Math.max(newest, level.id.newest());
            age = Math.max(age, level.id.age());
        }
        boolean resumed = to - from > 1 && last.newest() == newest;
        reshapes = tree.record().reshapes;
        target = resumed ? last : new Level.Id(last.oldest(), newest, age + 1);
        inputs = Piece.Inputs.of(
                        tree, List.of(), levels.subList(from, resumed ? to - 1 : to), levels.subList(to, levels.size()))
                .under(newer);
        cut(tree, maxPieces, liveShare);
    }

    private void cut(TreeState tree, int maxPieces, double liveShare) {
        List<SegmentRow> rows = new ArrayList<>();
        for (Level level : inputs.levels()) {
            rows.addAll(level.segments.subList(0, Math.min(level.segments.size(), MAX_SEGMENTS + 1)));
        }
        rows.sort((a, b) -> Arrays.compareUnsigned(a.lastKey(), b.lastKey()));
        boolean[] alone = findAlone(rows);
        int blockPages = tree.view.extents.blockPages();
        long usedPages = (long) tree.view.pages.pageCount() - tree.view.pages.freePageCount();
        long sharePages = Math.max(blockPages * 3L / 4, usedPages / STEP_SHARE / maxPieces);
        double pieceBytes =
                Math.min(tree.view.shared.memtableBytes / 2, sharePages * tree.view.pages.pageBytes()) / liveShare;
        NewerEntries newer = new NewerEntries(inputs.newer(), List.of());
        byte[] start = end;
        long bytes = 0;
        for (int i = 0; i < Math.min(rows.size(), MAX_SEGMENTS) && pieces.size() < maxPieces; i++) {
            SegmentRow row = rows.get(i);
            boolean moves = alone[i]
                    && 2 * row.pages() >= blockPages
                    && !needsRewrite(row.census(), inputs)
                    && !newer.overlap(row.separator(), row.lastKey());
            if (moves) {
                addPiece(start, bytes);
                moved.add(row);
            }
            end = Key.successor(row.lastKey(), row.lastKey().length);
            bytes = moves ? 0 : bytes + (long) row.pages() * tree.view.pages.pageBytes();
            if (moves || bytes >= pieceBytes) {
                addPiece(start, bytes);
                start = end;
                bytes = 0;
            }
        }
        addPiece(start, bytes);
    }

    /** Whether it takes all that its inputs have left. */
    boolean isLast() {
        for (Level level : inputs.levels()) {
            if (Arrays.compareUnsigned(
                            level.segments.get(level.segments.size() - 1).lastKey(), end)
                    >= 0) {
                return false;
            }
        }
        return true;
    }

    private void addPiece(byte[] start, long bytes) {
        if (bytes > 0) {
            pieces.add(new Piece(inputs, start, end, bytes));
        }
    }

    /** Which of the segments, in order of their last keys, overlap no other. */
    private static boolean[] findAlone(List<SegmentRow> rows) {
        boolean[] alone = new boolean[rows.size()];
        byte[] nextStart = null;
        for (int i = rows.size() - 1; i >= 0; i--) {
            SegmentRow row = rows.get(i);
            alone[i] = (nextStart == null || Arrays.compareUnsigned(row.lastKey(), nextStart) < 0)
                    && (i == 0 || Arrays.compareUnsigned(rows.get(i - 1).lastKey(), row.separator()) < 0);
            if (nextStart == null || Arrays.compareUnsigned(row.separator(), nextStart) < 0) {
                nextStart = row.separator();
            }
        }
        return alone;
    }

    /** Whether a merge would change a segment even with nothing to merge it with. */
    static boolean needsRewrite(Census census, Piece.Inputs inputs) {
        boolean reachesBottom = inputs.older().isEmpty() && !census.bottom();
        return census.compression() != inputs.compression()
                || (census.maxEpoch() > 0 && census.forgotten() != inputs.epochs().forgotten)
                || (reachesBottom && (census.deletes() | census.operands() | census.shadows()) != 0);
    }

    @Override
    boolean isValid(TreeState tree) {
        return tree.record().reshapes == reshapes;
    }

    @Override
    void apply(TreeState tree) {
        trim(tree, inputs.levels(), end, moved);
        LevelRows rows = tree.levelRows();
        for (SegmentRow row : moved) {
            rows.put(target, row);
        }
        tree.record().mergedBytes += addOutput(tree, target);
        tree.saveLevels();
    }

    /** Removes the keys below {@code end}, or all keys, from some levels. The caller saves the tree. */
    static void trim(TreeState tree, List<Level> levels, byte @Nullable [] end, Set<SegmentRow> notFreed) {
        LevelRows rows = tree.levelRows();
        for (Level level : levels) {
            for (SegmentRow row : level.segments) {
                if (end != null && Arrays.compareUnsigned(row.lastKey(), end) >= 0) {
                    if (Arrays.compareUnsigned(row.separator(), end) < 0) {
                        rows.put(level.id, new SegmentRow(row.stored(), end, row.lastKey(), row.census()));
                    }
                    break;
                }
                rows.remove(level.id, row);
                if (!notFreed.contains(row)) {
                    tree.view.freeExtent(row.stored().extent);
                }
            }
        }
        tree.record().reshapes++;
    }
}
