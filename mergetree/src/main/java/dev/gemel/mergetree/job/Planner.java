package dev.gemel.mergetree.job;

import dev.gemel.btree.BTree;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.meta.TreeRecord.Declaration;
import dev.gemel.mergetree.view.TreeState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides which of one tree's levels to merge or fold next. */
final class Planner {
    /** With more levels than this, merging is urgent. */
    private static final int CROWDED_LEVELS = 16;

    /** This many levels of about one size are merged, so an entry is rewritten once each time its tree grows as much. */
    private static final int FANOUT = 6;

    /** Garbage is collected when it is more than one part in this many, which keeps a file within twice its data. */
    private static final int GARBAGE_SHARE = 6;

    private static final int URGENT_GARBAGE_SHARE = 4;
    private static final int IDLE_GARBAGE_SHARE = 8;

    /** Under load, a b-tree is folded into unless it has more than this many times the entries of its levels. */
    private static final int FOLD_RATIO = 4;

    /** In a pause, a level joins the newer ones unless it is more than this many times their size. */
    private static final int IDLE_RATIO = 4;

    /**
     * Work on the levels from one index up to another.
     *
     * @param garbage the share of the tree's entries that is estimated to be garbage
     * @param urgent whether the tree has so many levels or so much garbage that flushes should wait for this
     */
    record Plan(TreeState tree, boolean fold, int from, int to, double garbage, boolean urgent) {
        long pages() {
            long total = 0;
            for (Level level : tree.levels().subList(from, to)) {
                total += level.pages;
            }
            return total;
        }

        /** After what is urgent comes the most overlap, and then the most garbage. */
        boolean isBefore(Plan other) {
            if (urgent != other.urgent) {
                return urgent;
            }
            int order = tree.levels().size() - other.tree.levels().size();
            return order != 0 ? order > 0 : garbage > other.garbage;
        }
    }

    /** A level, or the inputs and the output of an unfinished merge. */
    private record Group(int from, int to, long pages) {
        boolean isMerging() {
            return to - from > 1;
        }
    }

    private final TreeState tree;
    private final boolean idle;
    private final LevelCensus census;
    private final long btreeEntries;

    /** Newest first. */
    private final List<Group> groups = new ArrayList<>();

    private Planner(TreeState tree, boolean idle) {
        this.tree = tree;
        this.idle = idle;
        List<Level> levels = tree.levels();
        census = new LevelCensus(levels, tree.view.epochs());
        BTree btree = tree.btree();
        btreeEntries = btree == null ? 0 : btree.estimateCount();
        for (int to = levels.size(), from; to > 0; to = from) {
            long pages = 0;
            for (from = to;
                    from > 0
                            && levels.get(from - 1).id.newest()
                                    <= levels.get(to - 1).id.newest();
                    from--) {
                pages += levels.get(from - 1).pages;
            }
            groups.add(0, new Group(from, to, pages));
        }
    }

    /**
     * @param foldingThrough the newest flush that a fold under way is to take, or 0. A fold is finished once begun, or
     *     it would start from the lowest key again each time, and never reach the highest.
     */
    static @Nullable Plan plan(TreeState tree, boolean idle, long foldingThrough) {
        Declaration declaration = tree.sync().lastSeen();
        if (declaration == null || tree.levels().isEmpty()) {
            return null;
        }
        return new Planner(tree, idle).choose(foldingThrough);
    }

    /** The merge that reduces the number of levels at the least cost. The tree must have several. */
    static Plan cheapestMerge(TreeState tree) {
        return new Planner(tree, false).cheapest();
    }

    /** Whether a merge into the oldest level is under way. */
    static boolean isCollecting(TreeState tree) {
        List<Level> levels = tree.levels();
        int last = levels.size() - 1;
        return last > 0
                && levels.get(last - 1).id.newest() <= levels.get(last).id.newest();
    }

    private @Nullable Plan choose(long foldingThrough) {
        if (tree.levels().size() > CROWDED_LEVELS) {
            return cheapest();
        }
        boolean foldable = Fold.isPossible(tree, census);
        int folding = groups.size();
        while (foldable && folding > 0 && newestFlush(groups.get(folding - 1)) <= foldingThrough) {
            folding--;
        }
        if (folding == groups.size() && foldable && isFoldDue()) {
            return plan(true, 0, groups.size());
        }
        Plan bottom = folding < groups.size() ? plan(true, folding, groups.size()) : collection();
        // A merge of everything that is about to start would only redo what a tier does now.
        if (bottom != null && (bottom.urgent || bottom.from == 0)) {
            return bottom;
        }
        Plan tier = tier(folding);
        return tier != null ? tier : bottom != null ? bottom : idle ? consolidation() : null;
    }

    /** The merge into the oldest level, which is where garbage goes. One under way is finished before the next begins. */
    private @Nullable Plan collection() {
        int last = groups.size() - 1;
        if (groups.get(last).isMerging()) {
            return plan(false, last, groups.size());
        }
        return hasGarbage() ? plan(false, 0, groups.size()) : null;
    }

    private boolean isBloated(boolean fold) {
        return (fold ? census.foldGarbage : census.mergeGarbage) * URGENT_GARBAGE_SHARE > total();
    }

    private long newestFlush(Group group) {
        return tree.levels().get(group.to - 1).id.newest();
    }

    /** A fold rewrites pages all over the b-tree, so under load it waits until it has enough to put on each. */
    private boolean isFoldDue() {
        if (!tree.staysBlind() && (idle || census.entries * FOLD_RATIO >= btreeEntries)) {
            return true;
        }
        return census.foldGarbage * garbageShare() > total() && btreeEntries * IDLE_GARBAGE_SHARE >= total();
    }

    private boolean hasGarbage() {
        return (census.mergeGarbage + (idle ? census.versionGarbage : 0)) * garbageShare() > total();
    }

    private int garbageShare() {
        return idle ? IDLE_GARBAGE_SHARE : GARBAGE_SHARE;
    }

    private long total() {
        return census.entries + btreeEntries;
    }

    /** The newest unfinished merge or full tier among the first {@code count} groups. */
    private @Nullable Plan tier(int count) {
        long floorPages = tree.view.extents.blockPages() / 8;
        for (int first = 0; first < count; first++) {
            if (groups.get(first).isMerging()) {
                return plan(false, first, first + 1);
            }
            long largest = Math.max(floorPages, groups.get(first).pages);
            int end = first + 1;
            for (; end < count && !groups.get(end).isMerging() && groups.get(end).pages <= 2 * largest; end++) {
                largest = Math.max(largest, groups.get(end).pages);
            }
            if (end - first >= FANOUT) {
                return plan(false, first, end);
            }
        }
        return null;
    }

    private @Nullable Plan consolidation() {
        long newer = groups.get(0).pages;
        int end = 0;
        for (int i = 1; i < groups.size(); i++) {
            end = groups.get(i).pages <= IDLE_RATIO * newer ? i + 1 : end;
            newer += groups.get(i).pages;
        }
        return end == 0 ? null : plan(false, 0, end);
    }

    private Plan cheapest() {
        Plan best = plan(false, 0, groups.size());
        for (int first = 0; first < groups.size(); first++) {
            int end = groups.get(first).isMerging() ? first + 1 : first + FANOUT / 2 + 1;
            if (end <= groups.size()) {
                Plan candidate = plan(false, first, end);
                best = candidate.pages() < best.pages() ? candidate : best;
            }
        }
        return best;
    }

    private Plan plan(boolean fold, int firstGroup, int endGroup) {
        boolean urgent = tree.levels().size() > CROWDED_LEVELS || (endGroup == groups.size() && isBloated(fold));
        double garbage = (double) (census.foldGarbage + census.versionGarbage) / Math.max(1, total());
        return new Plan(tree, fold, groups.get(firstGroup).from, groups.get(endGroup - 1).to, garbage, urgent);
    }
}
