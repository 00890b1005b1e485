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
    private final long treeId;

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
        Space space = Space.of(writer);
        for (Piece piece : pieces) {
            piece.run(writer, space);
        }
        link(writer);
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
