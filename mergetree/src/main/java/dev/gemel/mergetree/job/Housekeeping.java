package dev.gemel.mergetree.job;

import dev.gemel.mergetree.entry.Epochs.Undone;
import dev.gemel.mergetree.memory.Generation;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.meta.SegmentRow;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.mergetree.view.View;
import dev.gemel.pager.page.Extent;
import java.util.ArrayList;
import java.util.List;

/** Clears up what dropping and restoring versions leave for later, so that those take the same time at any size. */
final class Housekeeping {
    private final View view;
    private final List<TreeState> unseen = new ArrayList<>();
    private final List<TreeState> others = new ArrayList<>();

    /** Undone epochs of which no entry is left. */
    private final List<Undone> spent;

    Housekeeping(View view) {
        this.view = view;
        spent = new ArrayList<>(view.epochs().undone);
        for (Generation generation : view.generations()) {
            if (generation.weight() > 0) {
                spent.clear();
            }
        }
        if (view.epochs().forgotten == 0 && view.epochs().versions.isEmpty()) {
            return;
        }
        for (long id : view.meta.treeIds()) {
            TreeState tree = view.tree(id).sync();
            (tree.lastSeen() == null ? unseen : others).add(tree);
            for (int i = spent.size() - 1; i >= 0; i--) {
                if (mayHave(tree, spent.get(i))) {
                    spent.remove(i);
                }
            }
        }
    }

    private static boolean mayHave(TreeState tree, Undone range) {
        for (Level level : tree.levels()) {
            for (SegmentRow row : level.segments) {
                if (LevelCensus.mayHave(row.census(), range)) {
                    return true;
                }
            }
        }
        return false;
    }

    boolean isDue() {
        return !unseen.isEmpty() || !spent.isEmpty();
    }

    /** The view must be a writer with no private writes. */
    void run() {
        for (TreeState tree : unseen) {
            tree.sync().destroy();
        }
        if (spent.isEmpty()) {
            return;
        }
        for (TreeState tree : others) {
            if (tree.sync().record().prune(view.epochs())) {
                tree.save();
            }
        }
        for (Undone range : spent) {
            view.versions.remove(range);
        }
        view.metaChanged();
    }

    /** Frees the pages of dead jobs. No job may be running in any process. */
    static void freeReservations(View writer) {
        for (Extent extent : writer.meta.reservations()) {
            writer.meta.endReservation(extent, 0);
        }
        writer.metaChanged();
    }
}
