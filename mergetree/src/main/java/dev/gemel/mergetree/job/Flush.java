package dev.gemel.mergetree.job;

import dev.gemel.mergetree.memory.Slice;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.meta.TreeRecord;
import dev.gemel.mergetree.view.TreeState;
import java.util.List;

/** Writes what a tree has in memory as its newest level. */
final class Flush extends Job {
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
        pieces.add(new Piece(plain ? inputs.madePlain() : inputs));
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
