package dev.gemel.mergetree.job;

import dev.gemel.btree.BTree;
import dev.gemel.mergetree.auto.Accounts;
import dev.gemel.mergetree.auto.Choice;
import dev.gemel.mergetree.auto.Prices;
import dev.gemel.mergetree.memory.Slice;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.mergetree.view.View;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Takes trees back to their b-trees once reads have paid for that. Each goes in steps: its writes change over, its memory
 * is flushed, and its levels are folded without waiting for a pause. A key that is written often would be diverted to the
 * merge-tree for ever, so the last of it is flushed and folded in one transaction.
 */
final class Reversals {
    /** So little merge data is folded in one transaction. */
    private static final int LAST_BYTES = 256 << 10;

    /** Diverted writes may refill memory as fast as it is folded. After this many flushes the rest waits for a pause. */
    private static final int MAX_FLUSHES = 4;

    enum Step {
        TURN,
        FREEZE,
        FOLD,
        FINISH
    }

    record Due(Long tree, Step step) {}

    /** The trees that have turned, with the flushes that each has had since. */
    private final Map<Long, Integer> turned = new HashMap<>();

    @Nullable
    Due next(View reader, FailingTrees failing) {
        Accounts accounts = reader.shared.accounts;
        for (Iterator<Long> ids = accounts.taxed().iterator(); ids.hasNext(); ) {
            TreeState tree = reader.tree(ids.next()).sync();
            if (failing.isPaused(tree.id)) {
                continue;
            } else if (tree.choice().isBlind()
                    && isFoldable(tree)
                    && accounts.of(tree.id).paysForFold(price(tree))) {
                return new Due(tree.id, Step.TURN);
            }
            ids.remove();
        }
        for (Iterator<Map.Entry<Long, Integer>> all = turned.entrySet().iterator(); all.hasNext(); ) {
            Map.Entry<Long, Integer> each = all.next();
            TreeState tree = reader.tree(each.getKey()).sync();
            if (tree.staysBlind() || !tree.hasMergeData() || !isFoldable(tree) || failing.isPaused(tree.id)) {
                all.remove();
            } else if (memoryBytes(tree) + census(tree).pages * reader.pages.pageBytes() <= LAST_BYTES) {
                return new Due(tree.id, Step.FINISH);
            } else if (!tree.levels().isEmpty() && (each.getValue() > 0 || memoryBytes(tree) <= LAST_BYTES)) {
                return new Due(tree.id, Step.FOLD);
            } else if (each.getValue() < MAX_FLUSHES) {
                return new Due(tree.id, Step.FREEZE);
            } else {
                all.remove();
            }
        }
        return null;
    }

    /** Takes a step but {@link Step#FREEZE}, in the writer's transaction. The tree may have changed since it was due. */
    static void take(Due due, View writer) {
        TreeState tree = writer.tree(due.tree).sync();
        if (!isFoldable(tree)) {
            return;
        } else if (due.step == Step.TURN && tree.choice().isBlind()) {
            tree.choose(Choice.FREQUENT_READS);
        } else if (due.step == Step.FOLD && !tree.levels().isEmpty()) {
            Fold.run(tree, 0, true);
        } else if (due.step == Step.FINISH) {
            Foreground.fold(tree);
        }
    }

    /** Notes that a step is committed. */
    void took(Due due) {
        switch (due.step) {
            case TURN -> turned.put(due.tree, 0);
            case FREEZE -> turned.merge(due.tree, 1, Integer::sum);
            case FINISH -> turned.remove(due.tree);
            case FOLD -> {}
        }
    }

    private static boolean isFoldable(TreeState tree) {
        return tree.exists() && Fold.isPossible(tree, census(tree));
    }

    private static LevelCensus census(TreeState tree) {
        return new LevelCensus(tree.levels(), tree.view.epochs());
    }

    private static long memoryBytes(TreeState tree) {
        long bytes = 0;
        for (Slice slice : tree.memory()) {
            bytes += slice.length();
        }
        return bytes;
    }

    private static long price(TreeState tree) {
        LevelCensus census = census(tree);
        long entries = census.entries;
        for (Slice slice : tree.memory()) {
            entries += slice.estimateCount();
        }
        BTree btree = tree.btree();
        long rewritten = btree == null ? 0 : Math.min(entries, btree.estimatePages());
        return Prices.fold(entries, rewritten + census.pages + memoryBytes(tree) / tree.view.pages.pageBytes());
    }
}
