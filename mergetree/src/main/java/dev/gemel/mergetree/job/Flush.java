package dev.gemel.mergetree.job;

import dev.gemel.btree.BTree;
import dev.gemel.mergetree.memory.Slice;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.meta.TreeRecord;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.pager.StorageException;
import java.util.List;

/** Writes what a tree has in memory as its newest level. */
final class Flush extends Job {
    /** A flush reads older data of up to this many times its own size, to leave out garbage. */
    private static final int THOROUGH_RATIO = 4;

    private final long memoryStart;
    private final long memoryEnd;

    /**
     * The slices are the tree's blind writes up to the log position {@code memoryEnd}.
     *
     * @param plain for a tree whose ordinary flush has failed. All trees share the memory and the log, so it must not
     *     hold up theirs.
     */
    Flush(TreeState tree, List<Slice> slices, long memoryEnd, boolean plain) {
        super(tree);
        this.memoryStart = tree.record().memoryStart;
        this.memoryEnd = memoryEnd;
        Piece.Inputs inputs = Piece.Inputs.of(tree, slices, List.of(), tree.levels());
        pieces.add(new Piece(plain ? inputs.madePlain() : isLarge(tree, slices) ? inputs.madeThorough() : inputs));
    }

    /** Whether the flush is so large beside the tree that its garbage would matter. */
    private static boolean isLarge(TreeState tree, List<Slice> slices) {
        long bytes = 0;
        for (Slice slice : slices) {
            bytes += slice.length();
        }
        long allowedPages = THOROUGH_RATIO * bytes / tree.view.pages.pageBytes();
        for (Level level : tree.levels()) {
            allowedPages -= level.pages;
        }
        BTree btree = tree.btree();
        try {
            return allowedPages >= 0 && (btree == null || btree.estimatePages() <= allowedPages);
        } catch (StorageException damaged) {
            // If it matters, the flush meets it too, and is then done again without older data.
            return false;
        }
    }

    /** Whoever flushed or cleared the tree meanwhile had a later snapshot, and so dealt with these entries too. */
    @Override
    boolean isValid(TreeState tree) {
        return tree.record().memoryStart == memoryStart;
    }

    @Override
    void apply(TreeState tree) {
        TreeRecord record = tree.record();
        long number = ++record.flushes;
        record.flushedBytes += addOutput(tree, new Level.Id(number, number, 0));
        record.memoryStart = memoryEnd;
        tree.saveLevels();
    }
}
