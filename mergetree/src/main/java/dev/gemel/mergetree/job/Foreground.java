package dev.gemel.mergetree.job;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.job.Planner.Plan;
import dev.gemel.mergetree.memory.Generation;
import dev.gemel.mergetree.memory.Slice;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.meta.SegmentRow;
import dev.gemel.mergetree.meta.TreeRecord.Declaration;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.mergetree.view.View;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Jobs that a writer does in its own transaction. A rollback undoes them like any other change. */
public final class Foreground {
    /** A writer that leaves a tree with more levels than this merges them itself. */
    private static final int MAX_LEVELS = 24;

    private Foreground() {}

    /** Throws UNSUPPORTED if segments cannot be compressed that way on this machine. */
    public static void requireAvailable(Compression compression) {
        SegmentOutput.codec(compression).requireAvailable();
    }

    /** Flushes all that a tree has in memory. The shared buffers go too, since a level is older than any of them. */
    public static void flush(TreeState tree) {
        List<Slice> slices = tree.sync().memory();
        if (slices.isEmpty()) {
            return;
        }
        long end = tree.view.pages.position();
        if (tree.lastSeen() != null && !new Flush(tree, slices, end, false).tryRunWithin(tree.view)) {
            new Flush(tree, slices, end, true).runWithin(tree.view);
        }
        tree.forgetMemory();
        tree.save();
        for (boolean merging = true; merging && tree.levels().size() > MAX_LEVELS; ) {
            merging = tryCheapestMerge(tree);
        }
    }

    private static boolean tryCheapestMerge(TreeState tree) {
        MergeStep step;
        try {
            Plan plan = Planner.cheapestMerge(tree);
            step = new MergeStep(tree, plan.from(), plan.to(), 1);
        } catch (RuntimeException e) {
            FailingTrees.reportOrThrow(tree.view, tree.id, e);
            return false;
        }
        return step.tryRunWithin(tree.view);
    }

    /** Flushes the trees that the transaction has written. */
    public static void flushPending(View writer) {
        for (TreeState tree : writer.pending.trees()) {
            flush(tree);
        }
    }

    /** Flushes everything and returns the trees concerned. Call {@link #releaseLog} last thing before the commit. */
    public static Set<Long> flushAll(View writer) {
        flushPending(writer);
        Set<Long> trees = new TreeSet<>();
        for (Generation generation : writer.generations()) {
            trees.addAll(generation.trees());
        }
        for (long id : trees) {
            flush(writer.tree(id));
        }
        return trees;
    }

    /** Lets the log forget all blind writes so far. */
    public static void releaseLog(View writer) {
        writer.pages.releaseLogicalBefore(writer.freeze());
    }

    /** Leaves a tree with no merge data, or with one clean level if it cannot be folded. */
    public static void fold(TreeState tree) {
        flush(tree);
        if (tree.levels().isEmpty()) {
            return;
        }
        if (Fold.isPossible(tree, new LevelCensus(tree.levels(), tree.view.epochs()))) {
            Fold.run(tree, 0, false);
        } else {
            mergeAll(tree);
        }
    }

    /** Removes all of a tree's garbage. Blind data stays in segments, where it is packed and may be compressed. */
    public static void compact(TreeState tree) {
        flush(tree);
        Declaration declaration = tree.lastSeen();
        if (declaration == null) {
            return;
        }
        LevelCensus census = new LevelCensus(tree.levels(), tree.view.epochs());
        if (!tree.staysBlind() || census.foldGarbage > census.mergeGarbage) {
            fold(tree);
            return;
        }
        mergeAll(tree);
        if (new LevelCensus(tree.levels(), tree.view.epochs()).foldGarbage > 0) {
            fold(tree);
        }
    }

    private static void mergeAll(TreeState tree) {
        while (tree.levels().size() > 1 || needsRewrite(tree)) {
            new MergeStep(tree, 0, tree.levels().size(), 1).runWithin(tree.view);
        }
    }

    private static boolean needsRewrite(TreeState tree) {
        Piece.Inputs inputs = Piece.Inputs.of(tree, List.of(), tree.levels(), List.of());
        for (Level level : tree.levels()) {
            for (SegmentRow row : level.segments) {
                if (MergeStep.needsRewrite(row.census(), inputs)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Does the work that is due on a tree, as long as each merge or fold reads at most so many pages. */
    static void tidy(TreeState tree, long maxPages) {
        int level = tree.view.savepoint();
        try {
            doWhatIsDue(tree, maxPages);
        } catch (RuntimeException e) {
            FailingTrees.reportOrThrow(tree.view, tree.id, e);
            tree.view.rollbackTo(level);
        }
        tree.view.releaseSavepoint(level);
    }

    private static void doWhatIsDue(TreeState tree, long maxPages) {
        for (Plan plan = Planner.plan(tree, true, 0); plan != null && plan.pages() <= maxPages; ) {
            if (plan.fold()) {
                Fold.run(tree, plan.from(), false);
            } else {
                new MergeStep(tree, plan.from(), plan.to(), 1).runWithin(tree.view);
            }
            plan = Planner.plan(tree, true, 0);
        }
    }

    /** Frees the trees that no version sees any more. The writer must have no private writes. */
    public static void keepHouse(View writer) {
        new Housekeeping(writer).run();
    }

    /** The size of the levels that are due to be merged or folded even under load. */
    public static long backlogBytes(TreeState tree) {
        Plan plan = Planner.plan(tree, false, 0);
        return plan == null ? 0 : plan.pages() * tree.view.pages.pageBytes();
    }

    /** Writes a tree's merge data as the one level of an empty tree in another database. */
    public static void copyMergeData(TreeState from, TreeState to) {
        Piece piece = new Piece(Piece.Inputs.of(from, from.memory(), from.levels(), List.of()));
        piece.run(from.view, Space.of(to.view));
        long number = ++to.record().flushes;
        for (SegmentRow row : piece.output()) {
            to.levelRows().put(new Level.Id(number, number, 0), row);
        }
        to.saveLevels();
    }
}
