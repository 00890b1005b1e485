package dev.gemel.mergetree.view;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.memory.Buffer;
import dev.gemel.mergetree.memory.LogCommit;
import dev.gemel.mergetree.meta.TreeRecord.Declaration;
import dev.gemel.mergetree.segment.Codec;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.memory.Allowance;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A transaction's uncommitted merge-tree writes: a private buffer for each tree. A savepoint is their sizes. */
public final class PendingWrites {
    /** Some of one tree's entries, as they lie in its buffer. */
    public record Part(TreeState tree, byte[] bytes, int from, int to) {}

    /** The buffers of the first {@link #trees} touched trees when a savepoint opened. */
    private static final class Mark {
        @Nullable
        Buffer[] buffers = new Buffer[4];

        int[] sizes = new int[4];
        int[] counts = new int[4];
        int trees;
    }

    private static final int MAX_RETIRED_BUFFERS = 2;

    private final View view;
    private final List<TreeState> touched = new ArrayList<>();

    /** The first {@link #depth} are open, and the rest are kept for reuse. */
    private final List<Mark> marks = new ArrayList<>();

    private final Allowance allowance = new Allowance();
    private int depth;
    private int treesInLastCommit;
    private long weight;
    private boolean anyRetired;

    PendingWrites(View view) {
        this.view = view;
    }

    public long weight() {
        return weight;
    }

    /** Whether the buffers must be flushed before they grow any further. */
    public boolean isFull() {
        // An array is about half as large again as what it holds.
        return weight > view.shared.memtableBytes || !allowance.covers(weight + weight / 2);
    }

    public List<TreeState> trees() {
        return touched;
    }

    public void append(
            TreeState tree, int kind, byte[] key, int keyOffset, int keyLength, byte[] value, int offset, int length) {
        Buffer own = tree.own;
        if (own == null) {
            own = open(tree);
        }
        weight += own.append(kind, view.writeEpoch(), key, keyOffset, keyLength, value, offset, length);
        tree.bufferWrites++;
    }

    private Buffer open(TreeState tree) {
        Declaration declaration = tree.lastSeen();
        if (declaration != null && declaration.compression() == Compression.ZSTD) {
            // Otherwise the write would be committed, and only its flush fail.
            Codec.ZSTD.requireAvailable();
        }
        Buffer own = tree.spare == null ? null : tree.spare.get();
        if (own == null) {
            own = new Buffer();
            tree.spare = new WeakReference<>(own);
        }
        if (!tree.listed) {
            touched.add(tree);
            tree.listed = true;
        }
        tree.own = own;
        view.serial++;
        return own;
    }

    /** Gives up a tree's buffer. Savepoints that need it keep it. */
    void retire(TreeState tree) {
        if (tree.own != null) {
            weight -= tree.own.weight();
            tree.own = null;
            tree.spare = null;
            anyRetired = true;
            view.serial++;
        }
    }

    /** Whether open savepoints hold so much in flushed buffers that a new one should be made to hold none. */
    public boolean savepointsHoldTooMuch() {
        long retired = retiredWeight();
        allowance.setOverhead(retired);
        return retired > MAX_RETIRED_BUFFERS * Math.min(view.shared.memtableBytes, allowance.bytes());
    }

    private long retiredWeight() {
        long total = 0;
        for (int level = 0; anyRetired && level < depth; level++) {
            Mark mark = marks.get(level);
            for (int i = 0; i < mark.trees; i++) {
                Buffer buffer = mark.buffers[i];
                Buffer later = level + 1 < depth ? marks.get(level + 1).buffers[i] : touched.get(i).own;
                total += buffer != null && buffer != later ? buffer.weight() : 0;
            }
        }
        return total;
    }

    int savepoint() {
        if (depth == marks.size()) {
            marks.add(new Mark());
        }
        Mark mark = marks.get(depth);
        mark.trees = touched.size();
        if (mark.trees > mark.sizes.length) {
            mark.buffers = new Buffer[2 * mark.trees];
            mark.counts = new int[2 * mark.trees];
            mark.sizes = new int[2 * mark.trees];
        }
        for (int i = 0; i < mark.trees; i++) {
            Buffer own = touched.get(i).own;
            mark.buffers[i] = own;
            mark.sizes[i] = own == null ? 0 : own.size();
            mark.counts[i] = own == null ? 0 : own.count();
        }
        return depth++;
    }

    void rollbackTo(int level) {
        closeFrom(level + 1);
        Mark mark = marks.get(level);
        weight = 0;
        for (int i = 0; i < touched.size(); i++) {
            Buffer own = i < mark.trees ? mark.buffers[i] : null;
            if (touched.get(i).own != own) {
                touched.get(i).own = own;
                touched.get(i).spare = null;
            }
            if (own != null) {
                own.truncate(mark.sizes[i], mark.counts[i]);
                weight += own.weight();
            }
        }
    }

    void release(int level) {
        closeFrom(level);
    }

    void requireOpen(int level) {
        if (level < 0 || level >= depth) {
            throw new StorageException(StorageException.Kind.MISUSE, "no such savepoint: " + level);
        }
    }

    private void closeFrom(int level) {
        while (depth > level) {
            Mark mark = marks.get(--depth);
            Arrays.fill(mark.buffers, 0, mark.trees, null);
        }
    }

    int treesInLastCommit() {
        return treesInLastCommit;
    }

    void addTo(LogCommit commit) {
        treesInLastCommit = touched.size();
        for (int i = 0; i < touched.size(); i++) {
            TreeState tree = touched.get(i);
            if (tree.own != null && tree.own.size() > 0) {
                commit.add(tree.id, tree.own);
            }
        }
    }

    /**
     * Takes all of a concurrent transaction's writes away, savepoints too. It returns those made before the first
     * savepoint, then those made before the second, and so on.
     */
    public List<List<Part>> takeStages() {
        savepoint();
        List<List<Part>> stages = new ArrayList<>();
        int[] taken = new int[touched.size()];
        for (int level = 0; level < depth; level++) {
            Mark mark = marks.get(level);
            List<Part> parts = new ArrayList<>();
            for (int i = 0; i < mark.trees; i++) {
                Buffer buffer = mark.buffers[i];
                if (buffer != null && taken[i] < mark.sizes[i]) {
                    parts.add(new Part(touched.get(i), buffer.bytes(), taken[i], mark.sizes[i]));
                    taken[i] = mark.sizes[i];
                }
            }
            stages.add(parts);
        }
        for (TreeState tree : touched) {
            retire(tree);
        }
        clear();
        view.contentStamp++;
        return stages;
    }

    /** Runs a read that does not see these writes. */
    public <T> T hiding(Supplier<T> read) {
        @Nullable Buffer[] hidden = new Buffer[touched.size()];
        swap(hidden);
        try {
            return read.get();
        } finally {
            swap(hidden);
        }
    }

    private void swap(@Nullable Buffer[] others) {
        for (int i = 0; i < others.length; i++) {
            Buffer own = touched.get(i).own;
            touched.get(i).own = others[i];
            others[i] = own;
        }
        view.contentStamp++;
        view.serial++;
    }

    void clear() {
        closeFrom(0);
        for (int i = touched.size() - 1; i >= 0; i--) {
            TreeState tree = touched.get(i);
            if (tree.own != null) {
                tree.own.truncate(0, 0);
                tree.own = null;
            }
            tree.listed = false;
        }
        touched.clear();
        weight = 0;
        anyRetired = false;
        allowance.reset();
    }
}
