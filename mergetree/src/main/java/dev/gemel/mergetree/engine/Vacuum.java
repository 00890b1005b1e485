package dev.gemel.mergetree.engine;

import dev.gemel.btree.BTree;
import dev.gemel.btree.BTreeBuilder;
import dev.gemel.btree.BTreeCursor;
import dev.gemel.mergetree.job.Foreground;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.meta.SegmentRow;
import dev.gemel.mergetree.meta.StoredSegment;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.mergetree.view.View;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.page.Extent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Shrinks the file in place. Each stage is a maintenance transaction, so readers go on and a crash leaves the same
 * content. The checkpoints in between are what make freed pages usable for segments.
 */
final class Vacuum {
    private static final int COPY_BYTES = 1 << 20;

    private record Placed(TreeState tree, Level.Id level, SegmentRow row) {}

    private final View view;
    private final FileSystem files;
    private final long timeoutMillis;

    Vacuum(View view, FileSystem files, long timeoutMillis) {
        this.view = view;
        this.files = files;
        this.timeoutMillis = timeoutMillis;
    }

    void run() {
        stage(this::dropGarbage);
        stage(this::rebuildBTrees);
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

    /** All b-trees are freed before any is built, so that they come to lie on the lowest pages. */
    private void rebuildBTrees() {
        try (EntryFile entries = new EntryFile(files.temporary())) {
            Map<TreeState, Long> counts = new LinkedHashMap<>();
            for (long id : view.meta.treeIds()) {
                TreeState tree = view.tree(id).sync();
                BTree btree = tree.btree();
                if (btree != null) {
                    counts.put(tree, save(btree.cursor(), entries));
                    tree.dropBTree();
                    tree.save();
                }
            }
            view.meta.rebuild();
            view.metaChanged();
            entries.rewind();
            counts.forEach((tree, count) -> load(tree, count, entries));
            entries.verify();
        }
    }

    private static long save(BTreeCursor cursor, EntryFile entries) {
        long count = 0;
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            entries.write(cursor.keyArray(), cursor.keyOffset(), cursor.keyLength());
            entries.write(cursor.valueArray(), cursor.valueOffset(), cursor.valueLength());
            count++;
        }
        return count;
    }

    private static void load(TreeState tree, long count, EntryFile entries) {
        if (count > 0) {
            BTreeBuilder builder = tree.sync().btreeForWrite().builder();
            for (long i = 0; i < count; i++) {
                byte[] key = entries.read();
                byte[] value = entries.read();
                builder.add(key, 0, key.length, value, 0, value.length);
            }
            builder.finish();
        }
    }

    /** Copies segments from the end of the file into the lowest gaps that fit them. */
    private void lowerSegments() {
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
        Set<TreeState> changed = new LinkedHashSet<>();
        byte[] buffer = new byte[COPY_BYTES];
        for (Placed placed : segments) {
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
