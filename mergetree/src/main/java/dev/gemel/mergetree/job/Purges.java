package dev.gemel.mergetree.job;

import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.memory.Generation;
import dev.gemel.mergetree.memory.Slice;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.meta.SegmentRow;
import dev.gemel.mergetree.segment.SegmentCursor;
import dev.gemel.mergetree.view.Shared;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.mergetree.view.View;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes room for a flush. If what a tree has in memory replaces much of its levels, flushing first would put two copies in
 * the file, and the merge after that a third. So the levels are merged first, <em>without</em> the keys that the frozen
 * memory replaces, and the flush takes the pages that this frees.
 *
 * <p>That is safe because every snapshot that has the merged levels has that memory too, from the log or as a newer level.
 *
 * <p>The dead share is sampled by bytes. So this also finds a few large dead entries among many small live ones, which the
 * {@link Planner}, counting entries, does not.
 */
final class Purges {
    private static final int SAMPLES = 48;

    /** A purge is due when one part in this many of the levels is dead. */
    private static final int DEAD_SHARE = 3;

    /** The flush waits for the purge of up to this many memtables' worth. A larger one is begun, and goes on as a merge. */
    private static final int MAX_AWAITED_MEMTABLES = 8;

    /** With memory this many memtables full, the flush does not wait, or a writer would soon have to do it. */
    private static final int MAX_WAITING_MEMTABLES = 2;

    /** The end of the frozen generation that {@link #liveShares} is about. */
    private long generationEnd;

    /** By tree, the share of its levels that is not dead; 1 once there is nothing more to do. */
    private final Map<Long, Double> liveShares = new HashMap<>();

    /** The next step to take before the tree's slices of a frozen generation are flushed, or null. */
    @Nullable
    MergeStep next(TreeState tree, List<Slice> slices, long end, int maxPieces) {
        if (end != generationEnd) {
            generationEnd = end;
            liveShares.clear();
        }
        Shared shared = tree.view.shared;
        if (tree.levels().isEmpty()
                || shared.memtables.weight() > (long) MAX_WAITING_MEMTABLES * shared.memtableBytes) {
            return null;
        }
        double liveShare = liveShares.computeIfAbsent(tree.id, id -> liveShare(tree, slices));
        return liveShare == 1 ? null : new MergeStep(tree, 0, tree.levels().size(), maxPieces, slices, liveShare);
    }

    /** Notes that a step's segments are written. */
    void ran(TreeState tree, MergeStep step) {
        if (step.isLast() || !isAwaited(tree)) {
            end(tree);
        }
    }

    void end(TreeState tree) {
        liveShares.put(tree.id, 1.0);
    }

    /** Whether a flush of all that is in memory would wait for a purge. */
    static boolean isNeeded(View view) {
        for (Generation generation : view.generations()) {
            for (Long id : generation.trees()) {
                TreeState tree = view.tree(id).sync();
                if (isAwaited(tree) && liveShare(tree, tree.memory()) < 1) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean isAwaited(TreeState tree) {
        return pages(tree) * tree.view.pages.pageBytes()
                <= (long) MAX_AWAITED_MEMTABLES * tree.view.shared.memtableBytes;
    }

    /** Returns 1 unless a purge is due. */
    private static double liveShare(TreeState tree, List<Slice> memory) {
        long pages = pages(tree);
        if (pages < tree.view.extents.blockPages() / 2 || (!isAwaited(tree) && Planner.isCollecting(tree))) {
            return 1;
        }
        SegmentCursor cursor = new SegmentCursor();
        Key key = new Key();
        List<Level> levels = tree.levels();
        double stride = (double) pages / SAMPLES;
        double place = stride / 2;
        int dead = 0;
        for (int i = 0; i < levels.size(); i++) {
            NewerEntries newer = new NewerEntries(memory, levels.subList(0, i));
            int lastDead = 0;
            byte[] last = null;
            for (SegmentRow row : levels.get(i).segments) {
                for (; place < row.pages(); place += stride) {
                    cursor.open(row.stored().open());
                    cursor.seekShare(place / row.pages());
                    key.set(cursor.keyArray(), 0, cursor.keyLength());
                    // A large entry is sampled several times, and what a merge has cut off may lie below the last
                    // sample.
                    if (last == null || key.compareTo(last) > 0) {
                        lastDead = newer.replace(key) ? 1 : 0;
                        last = key.copy();
                    }
                    dead += lastDead;
                }
                place -= row.pages();
            }
        }
        return dead * DEAD_SHARE < SAMPLES ? 1 : (double) Math.max(1, SAMPLES - dead) / SAMPLES;
    }

    private static long pages(TreeState tree) {
        long pages = 0;
        for (Level level : tree.levels()) {
            pages += level.pages;
        }
        return pages;
    }
}
