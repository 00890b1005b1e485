package dev.gemel.mergetree.engine;

import dev.gemel.btree.BTree;
import dev.gemel.mergetree.job.Foreground;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.meta.SegmentRow;
import dev.gemel.mergetree.meta.StoredSegment;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.mergetree.view.View;
import dev.gemel.pager.page.Extent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Shrinks the file in place. Each stage is a maintenance transaction, so readers go on and a crash leaves the same
 * content. The checkpoints in between are what make freed pages usable for segments.
 */
final class Vacuum {
    private static final int COPY_BYTES = 1 << 20;

    private record Placed(TreeState tree, Level.Id level, SegmentRow row) {}

    private final View view;

    private final long timeoutMillis;

    Vacuum(View view, long timeoutMillis) {
        this.view = view;

        this.timeoutMillis = timeoutMillis;
    }

    void run() {
        stage(this::dropGarbage);
        stage(this::compactBTrees);
        stage(this::lowerSegments);
    }

    private void stage(Runnable change) {
        view.beginMaintenance(timeoutMillis);
        try {
            change.run();
            view.commit();
        } finally {
            view.close();
        }
        view.pager.checkpoint();
    }

    private void dropGarbage() {
        Foreground.keepHouse(view);
        for (long id : view.meta.treeIds()) {
            Foreground.compact(view.tree(id));
        }
        Foreground.releaseLog(view);
    }

    /** Packs the b-trees, and then moves their highest pages into the gaps. What is packed and low already is not written. */
    private void compactBTrees() {
        List<Long> ids = view.meta.treeIds();
        for (long id : ids) {
            TreeState tree = view.tree(id).sync();
            BTree btree = tree.btree();
            if (btree != null && btree.isEmpty()) {
                tree.dropBTree();
                tree.save();
            } else if (btree != null) {
                btree.pack();
            }
        }
        view.meta.rebuild();
        view.metaChanged();
        // The segments that lie higher will come to lie after this.
        int limit = view.pages.pageCount() - view.pages.freePageCount();
        for (Placed placed : segmentsFromTheEnd()) {
            Extent extent = placed.row.stored().extent;
            limit -= Math.max(0, Math.min(extent.pageCount(), extent.firstPage() + extent.pageCount() - limit));
        }
        for (long id : ids) {
            TreeState tree = view.tree(id).sync();
            BTree btree = tree.btree();
            if (btree != null) {
                tree.record().root = btree.lower(limit);
                tree.save();
            }
        }
        view.meta.rebuild();
        view.metaChanged();
    }

    private List<Placed> segmentsFromTheEnd() {
        List<Placed> segments = new ArrayList<>();
        for (long id : view.meta.treeIds()) {
            TreeState tree = view.tree(id).sync();
            for (Level level : tree.levels()) {
                for (SegmentRow row : level.segments) {
                    segments.add(new Placed(tree, level.id, row));
                }
            }
        }
        segments.sort(
                Comparator.comparingInt(placed -> -placed.row.stored().extent.firstPage()));
        return segments;
    }

    /** Copies segments from the end of the file into the lowest gaps that fit them. */
    private void lowerSegments() {
        Set<TreeState> changed = new LinkedHashSet<>();
        byte[] buffer = new byte[COPY_BYTES];
        for (Placed placed : segmentsFromTheEnd()) {
            if (!lower(placed, buffer)) {
                break;
            }
            changed.add(placed.tree);
        }
        for (TreeState tree : changed) {
            tree.sync().record().reshapes++;
            tree.saveLevels();
        }
    }

    private boolean lower(Placed placed, byte[] buffer) {
        SegmentRow row = placed.row;
        Extent from = row.stored().extent;
        Extent to = view.allocateExtent(from.pageCount());
        if (to.firstPage() > from.firstPage()) {
            view.pages.shrinkExtent(to, 0);
            return false;
        }
        long bytes = (long) from.pageCount() * view.pages.pageBytes();
        for (long done = 0; done < bytes; done += buffer.length) {
            int count = (int) Math.min(buffer.length, bytes - done);
            view.extents.read(from, done, buffer, 0, count);
            view.extents.write(to, done, buffer, 0, count);
        }
        StoredSegment copy = new StoredSegment(view.extents, to, row.stored().stamp);
        placed.tree.levelRows().put(placed.level, new SegmentRow(copy, row.separator(), row.lastKey(), row.census()));
        view.freeExtent(from);
        return true;
    }
}
