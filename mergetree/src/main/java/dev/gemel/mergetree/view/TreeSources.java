package dev.gemel.mergetree.view;

import dev.gemel.btree.BTree;
import dev.gemel.mergetree.entry.BTreeSource;
import dev.gemel.mergetree.entry.Merge;
import dev.gemel.mergetree.entry.Resolver;
import dev.gemel.mergetree.entry.Source;
import dev.gemel.mergetree.memory.BufferSource;
import dev.gemel.mergetree.memory.Slice;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.meta.LevelSource;
import dev.gemel.pager.txn.ForkedPages;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link Merge} over all that a tree has, which follows the tree as it changes and reuses its sources. */
public final class TreeSources implements View.Holder {
    public final Merge merge = new Merge();
    public final Resolver resolver;

    private final TreeState tree;
    private final boolean withBTree;

    /** A fork never looks at the tree again, which belongs to another thread. */
    private final boolean forked;

    private final List<BufferSource> buffers = new ArrayList<>();
    private final List<LevelSource> levels = new ArrayList<>();
    private @Nullable BufferSource own;
    private @Nullable BTreeSource btree;
    private boolean held;

    private long seenSerial = -1;
    private long seenBufferWrites;
    private long seenBTreeWrites;

    public TreeSources(TreeState tree, boolean withBTree) {
        this(tree, withBTree, false);
    }

    private TreeSources(TreeState tree, boolean withBTree, boolean forked) {
        this.tree = tree;
        this.withBTree = withBTree;
        this.forked = forked;
        this.resolver = new Resolver(tree.view.pager::temporaryFile);
    }

    /** The tree as it is now, for another thread. It is good for as long as the transaction only reads. */
    public static TreeSources fork(TreeState tree) {
        TreeSources fork = new TreeSources(tree, true, true);
        fork.bind();
        return fork;
    }

    /** Makes the merge ready for a seek. */
    public void prepare() {
        if (forked) {
            return;
        } else if (seenSerial != tree.view.serial) {
            bind();
        } else if (own != null) {
            own.extend();
        }
        seenBufferWrites = tree.bufferWrites;
        seenBTreeWrites = tree.btreeWrites;
    }

    /** Makes the merge ready to go on from its key, after any writes. Returns false if it must seek instead. */
    public boolean resume(boolean forward) {
        if (seenSerial != tree.view.serial) {
            return false;
        }
        if (seenBufferWrites != tree.bufferWrites && own != null) {
            own.extend();
            seekPast(own, forward);
            seenBufferWrites = tree.bufferWrites;
        }
        if (seenBTreeWrites != tree.btreeWrites && btree != null) {
            seekPast(btree, forward);
            seenBTreeWrites = tree.btreeWrites;
        }
        return true;
    }

    /** Whether nothing has been written since the last move. */
    public boolean isCurrent() {
        return forked
                || (seenSerial == tree.view.serial
                        && seenBufferWrites == tree.bufferWrites
                        && seenBTreeWrites == tree.btreeWrites);
    }

    private void seekPast(Source source, boolean forward) {
        if (forward) {
            source.seekAbove(merge.key, false);
        } else {
            source.seekBelow(merge.key, false);
        }
    }

    private void bind() {
        tree.require();
        merge.clear();
        resolver.see(tree.view.epochs(), tree.view.asOf(), tree.view.shared.operator());
        int used = 0;
        own = tree.own == null ? null : addBuffer(used++, Slice.of(tree.own));
        List<Slice> slices = tree.sharedSlices();
        for (int i = 0; i < slices.size(); i++) {
            addBuffer(used++, slices.get(i));
        }
        for (; used < buffers.size(); used++) {
            buffers.get(used).close();
        }
        addLevels(tree.levels());
        BTree current = withBTree ? tree.btree() : null;
        if (current == null) {
            if (btree != null) {
                btree.close();
            }
            btree = null;
        } else {
            if (btree == null || btree.tree() != current) {
                btree = new BTreeSource(forked ? new BTree(new ForkedPages(tree.view.pages), current.root()) : current);
            }
            merge.add(btree);
        }
        if (!held && !forked) {
            held = true;
            tree.view.hold(this);
        }
        seenSerial = tree.view.serial;
    }

    private BufferSource addBuffer(int index, Slice slice) {
        if (index == buffers.size()) {
            buffers.add(new BufferSource());
        }
        BufferSource source = buffers.get(index);
        source.open(slice);
        merge.add(source);
        return source;
    }

    private void addLevels(List<Level> current) {
        for (int i = 0; i < current.size(); i++) {
            if (i == levels.size()) {
                levels.add(new LevelSource(current.get(i)));
            }
            levels.get(i).open(current.get(i));
            merge.add(levels.get(i));
        }
        while (levels.size() > current.size()) {
            levels.remove(levels.size() - 1).close();
        }
    }

    @Override
    public void release() {
        held = false;
        close();
    }

    /** Lets go of the in-memory trees, the levels and anything large. The merge must then be prepared and seek. */
    public void close() {
        resolver.release();
        if (forked) {
            // It could not find its sources again, and is dropped before its transaction ends.
            return;
        }
        seenSerial = -1;
        merge.key.trim();
        if (btree != null) {
            btree.close();
        }
        for (int i = 0; i < levels.size(); i++) {
            levels.get(i).close();
        }
        for (int i = 0; i < buffers.size(); i++) {
            buffers.get(i).close();
        }
    }
}
