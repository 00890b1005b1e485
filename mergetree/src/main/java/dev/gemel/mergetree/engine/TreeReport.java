package dev.gemel.mergetree.engine;

import dev.gemel.btree.BTree;
import dev.gemel.mergetree.SegmentStatus;
import dev.gemel.mergetree.TreeStatus;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.mergetree.job.Foreground;
import dev.gemel.mergetree.memory.Slice;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.meta.SegmentRow;
import dev.gemel.mergetree.meta.SegmentRow.Census;
import dev.gemel.mergetree.meta.TreeRecord.Declaration;
import dev.gemel.mergetree.segment.Segment;
import dev.gemel.mergetree.view.TreeState;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Statistics of a tree that exists. */
final class TreeReport {
    private TreeReport() {}

    static long estimateCount(TreeState tree) {
        BTree btree = tree.btree();
        long count = btree == null ? 0 : btree.estimateCount();
        for (Level level : tree.levels()) {
            for (SegmentRow row : level.segments) {
                Census census = row.census();
                count += (long) census.entries() - census.retained() - census.shadows() - census.deletes();
            }
        }
        count = Math.max(0, count);
        for (Slice slice : tree.memory()) {
            count += slice.estimateCount();
        }
        return count;
    }

    static TreeStatus status(TreeState tree) {
        Declaration declaration =
                Objects.requireNonNull(tree.record().declaration(tree.view.epochs(), tree.view.asOf()));
        long memoryBytes = 0;
        for (Slice slice : tree.memory()) {
            memoryBytes += slice.length();
        }
        int segments = 0;
        long pages = 0;
        long entries = 0;
        for (Level level : tree.levels()) {
            segments += level.segments.size();
            pages += level.pages;
            for (SegmentRow row : level.segments) {
                entries += row.census().entries();
            }
        }
        BTree btree = tree.btree();
        return new TreeStatus(
                tree.choice().isBlind() ? WriteMode.BLIND : declaration.mode(),
                declaration.compression(),
                btree == null ? 0 : btree.estimatePages(),
                memoryBytes,
                tree.levels().size(),
                segments,
                pages * tree.view.pages.pageBytes(),
                entries,
                Foreground.backlogBytes(tree),
                tree.record().flushedBytes,
                tree.record().mergedBytes);
    }

    static List<SegmentStatus> segments(TreeState tree) {
        List<SegmentStatus> all = new ArrayList<>();
        for (Level level : tree.levels()) {
            for (SegmentRow row : level.segments) {
                Segment segment = row.stored().open();
                all.add(new SegmentStatus(
                        level.id.oldest(),
                        level.id.age(),
                        segment.extent().firstPage(),
                        row.pages(),
                        segment.entryCount(),
                        segment.deleteCount(),
                        segment.rawBytes(),
                        segment.storedBytes()));
            }
        }
        return all;
    }
}
