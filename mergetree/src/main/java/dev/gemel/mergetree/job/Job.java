package dev.gemel.mergetree.job;

import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.meta.LevelRows;
import dev.gemel.mergetree.meta.SegmentRow;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.mergetree.view.View;
import java.util.ArrayList;
import java.util.List;

/** Work on one tree that writes segments and then changes the meta-tree. */
abstract class Job {
    final List<Piece> pieces = new ArrayList<>();
    final long treeId;

    Job(TreeState tree) {
        this.treeId = tree.id;
    }

    /** Whether the inputs are still as they were when the job was made. */
    abstract boolean isValid(TreeState tree);

    abstract void apply(TreeState tree);

    /** Links the output, or frees it if someone else has changed the inputs. */
    final void link(View writer) {
        TreeState tree = writer.tree(treeId).sync();
        if (tree.hasRecord() && isValid(tree)) {
            apply(tree);
            return;
        }
        for (Piece piece : pieces) {
            for (SegmentRow row : piece.output()) {
                writer.freeExtent(row.stored().extent);
            }
        }
    }

    /** Does the whole job in the writer's own transaction. */
    final void runWithin(View writer) {
        runPieces(writer);
        link(writer);
    }

    /** Likewise, but a failure that is the tree's own is only reported. It then returns false, and has changed nothing. */
    final boolean tryRunWithin(View writer) {
        int level = writer.pages.savepoint();
        try {
            runPieces(writer);
        } catch (RuntimeException e) {
            FailingTrees.reportOrThrow(writer, treeId, e);
            writer.pages.rollbackTo(level);
            return false;
        } finally {
            writer.pages.releaseSavepoint(level);
        }
        link(writer);
        return true;
    }

    private void runPieces(View writer) {
        Space space = Space.of(writer);
        for (Piece piece : pieces) {
            piece.run(writer, space);
        }
    }

    /** Adds the output to a level, and returns its size in bytes. */
    final long addOutput(TreeState tree, Level.Id level) {
        LevelRows rows = tree.levelRows();
        long pages = 0;
        for (Piece piece : pieces) {
            for (SegmentRow row : piece.output()) {
                rows.put(level, row);
                pages += row.pages();
            }
        }
        return pages * tree.view.pages.pageBytes();
    }
}
