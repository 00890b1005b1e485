package dev.gemel.mergetree.job;

import dev.gemel.btree.BTree;
import dev.gemel.mergetree.entry.BTreeSource;
import dev.gemel.mergetree.entry.Epochs;
import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.entry.Merge;
import dev.gemel.mergetree.entry.Resolver;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.view.TreeState;
import java.util.List;
import java.util.Set;

/** Moves a tree's oldest levels into its b-tree, from the lowest key up. It needs the write lock throughout. */
final class Fold {
    /** A step goes on this long even if a writer is waiting, so that it is not starved. */
    private static final int MIN_ENTRIES = 4096;

    private Fold() {}

    /** A tree that a version sees cannot be folded, nor operands that this process cannot apply. */
    static boolean isPossible(TreeState tree, LevelCensus census) {
        return !tree.isVersioned() && (census.operands == 0 || tree.view.shared.operator() != null);
    }

    /**
     * Folds all levels from an index on, and returns about how many bytes it moved. With {@code bounded} it stops early,
     * and a later call goes on.
     */
    static long run(TreeState tree, int from, boolean bounded) {
        BTree btree = tree.btreeForWrite();
        List<Level> levels = tree.levels().subList(from, tree.levels().size());
        Merge merge = Piece.merge(List.of(), levels);
        BTreeSource base = new BTreeSource(btree);
        Resolver resolver = new Resolver(tree.view.pager::temporaryFile);
        resolver.see(tree.view.epochs(), Epochs.NOW, tree.view.shared.operator());
        Key key = merge.key;
        key.set(key.bytes, 0, 0);

        long movedBytes = 0;
        long budgetBytes = bounded ? tree.view.shared.memtableBytes / 8 : Long.MAX_VALUE;
        boolean more = merge.seekAbove(true);
        for (long entries = 1; more && movedBytes <= budgetBytes; entries++) {
            if (merge.resolveOver(base, resolver)) {
                // An undone entry can leave the b-tree's own value in force.
                if (!resolver.isHeldBy(base)) {
                    btree.put(
                            key.bytes,
                            0,
                            key.length,
                            resolver.valueArray(),
                            resolver.valueOffset(),
                            resolver.valueLength());
                    movedBytes += resolver.valueLength();
                }
            } else {
                btree.delete(key.bytes, 0, key.length);
            }
            movedBytes += key.length + 1;
            more = merge.next();
            if (bounded && entries % MIN_ENTRIES == 0 && tree.view.pager.isWriterWanted()) {
                break;
            }
        }
        MergeStep.trim(tree, levels, more ? key.copy() : null, Set.of());
        tree.saveLevels();
        return movedBytes;
    }
}
