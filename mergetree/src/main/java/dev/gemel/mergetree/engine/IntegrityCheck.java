package dev.gemel.mergetree.engine;

import dev.gemel.btree.BTree;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.meta.SegmentRow;
import dev.gemel.mergetree.meta.SegmentRow.Census;
import dev.gemel.mergetree.segment.Segment;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.mergetree.view.View;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.page.Extent;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads every b-tree and segment of a snapshot, and accounts for each page exactly once. */
final class IntegrityCheck {
    private final View view;
    private final Consumer<String> problems;
    private final BitSet used = new BitSet();

    IntegrityCheck(View view, Consumer<String> problems) {
        this.view = view;
        this.problems = problems;
    }

    void run() {
        guarded("the meta-tree", () -> {
            checkBTree("the meta-tree", view.meta.btree());
            for (Extent extent : view.meta.reservations()) {
                use("a job's reservation", extent);
            }
            for (long id : view.meta.treeIds()) {
                guarded(
                        "tree " + id,
                        () -> checkTree("tree " + id, view.tree(id).sync()));
            }
            view.pages.checkSpace(used, problems);
        });
    }

    private void checkTree(String name, TreeState tree) {
        checkBTree(name, tree.btree());
        if (tree.id > view.meta.lastTreeId() || tree.record().memoryStart > view.pages.position()) {
            problems.accept(name + ": its record is ahead of the database");
        }
        for (Level level : tree.levels()) {
            String levelName = name + ", level " + level.id.oldest();
            if (level.id.oldest() > level.id.newest() || level.id.newest() > tree.record().flushes) {
                problems.accept(levelName + ": it spans flushes that the tree has not had");
            }
            byte[] previous = null;
            for (SegmentRow row : level.segments) {
                if (previous != null && Arrays.compareUnsigned(previous, row.separator()) >= 0) {
                    problems.accept(levelName + ": two segments overlap");
                }
                previous = row.lastKey();
                use(levelName, row.stored().extent);
                guarded(levelName, () -> checkSegment(levelName, row));
            }
        }
    }

    private void checkSegment(String name, SegmentRow row) {
        Segment segment = row.stored().open();
        segment.check();
        Census census = row.census();
        boolean agrees = Arrays.equals(segment.maxKey(), row.lastKey())
                && Arrays.compareUnsigned(segment.minKey(), row.separator()) <= 0
                && Arrays.compareUnsigned(row.separator(), row.lastKey()) <= 0
                && segment.entryCount() == census.entries()
                && segment.deleteCount() == census.deletes()
                && segment.upsertCount() == census.operands()
                && segment.maxEpoch() == census.maxEpoch()
                && segment.maxEpoch() <= view.currentEpoch();
        if (!agrees) {
            problems.accept(
                    name + ": the segment at page " + segment.extent().firstPage() + " is not as the meta-tree says");
        }
    }

    private void checkBTree(String name, @Nullable BTree btree) {
        if (btree != null) {
            btree.check(page -> use(name, page), problem -> problems.accept(name + ": " + problem));
        }
    }

    private void use(String name, Extent extent) {
        if (extent.firstPage() <= 0 || (long) extent.firstPage() + extent.pageCount() > view.pages.pageCount()) {
            problems.accept(name + ": the pages from " + extent.firstPage() + " reach past the end");
            return;
        }
        for (int i = 0; i < extent.pageCount(); i++) {
            use(name, view.pages.pageOf(extent, i));
        }
    }

    private void use(String name, int page) {
        if (used.get(page)) {
            problems.accept(name + ": page " + page + " is also used elsewhere");
        }
        used.set(page);
    }

    private void guarded(String name, Runnable check) {
        try {
            check.run();
        } catch (StorageException e) {
            if (e.kind() != StorageException.Kind.CORRUPT) {
                throw e;
            }
            problems.accept(name + ": " + e.getMessage());
        }
    }
}
