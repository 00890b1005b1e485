package dev.gemel.mergetree.job;

import dev.gemel.btree.BTree;
import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.UpsertOperator;
import dev.gemel.mergetree.entry.BTreeSource;
import dev.gemel.mergetree.entry.Epochs;
import dev.gemel.mergetree.entry.Merge;
import dev.gemel.mergetree.memory.BufferSource;
import dev.gemel.mergetree.memory.Slice;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.meta.LevelSource;
import dev.gemel.mergetree.meta.SegmentRow;
import dev.gemel.mergetree.meta.TreeRecord.Declaration;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.mergetree.view.View;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Merges one range of one tree's keys into new segments. Pieces share nothing, so each can have its own thread. */
final class Piece {
    /**
     * What is merged, newest first, and the levels under it. All of it is immutable.
     *
     * @param newer memory that stays above the output. The keys that it replaces are left out.
     * @param thorough whether older data is small enough to ask what each tombstone hides and each operand changes
     */
    record Inputs(
            long tree,
            List<Slice> slices,
            List<Level> levels,
            List<Level> older,
            Compression compression,
            Epochs epochs,
            @Nullable UpsertOperator operator,
            List<Slice> newer,
            boolean thorough,
            boolean plain) {
        static Inputs of(TreeState tree, List<Slice> slices, List<Level> levels, List<Level> older) {
            Declaration declaration = tree.lastSeen();
            Compression compression = declaration == null ? Compression.NONE : declaration.compression();
            return new Inputs(
                    tree.id,
                    slices,
                    levels,
                    older,
                    compression,
                    tree.view.epochs(),
                    tree.view.shared.operator(),
                    List.of(),
                    false,
                    false);
        }

        /** For a flush that needs nothing but the disk: no older data, no library and no code of the application's. */
        Inputs madePlain() {
            return new Inputs(tree, slices, levels, List.of(), Compression.NONE, epochs, null, List.of(), false, true);
        }

        Inputs under(List<Slice> memory) {
            return new Inputs(tree, slices, levels, older, compression, epochs, operator, memory, thorough, plain);
        }

        Inputs madeThorough() {
            return new Inputs(tree, slices, levels, older, compression, epochs, operator, newer, true, plain);
        }

        /** Whether no level lies under the output, and the b-tree may be asked which tombstones hide anything. */
        boolean isBottom() {
            return older.isEmpty() && !plain;
        }
    }

    final long expectedBytes;
    private final Inputs inputs;
    private final byte[] low;
    private final byte @Nullable [] high;
    private List<SegmentRow> output = List.of();

    /** Takes the keys from {@code low} up to but not including {@code high}. */
    Piece(Inputs inputs, byte[] low, byte @Nullable [] high, long expectedBytes) {
        this.inputs = inputs;
        this.low = low;
        this.high = high;
        this.expectedBytes = expectedBytes;
    }

    /** Takes all keys. */
    Piece(Inputs inputs) {
        this(inputs, new byte[0], null, sliceBytes(inputs.slices));
    }

    private static long sliceBytes(List<Slice> slices) {
        long total = 0;
        for (Slice slice : slices) {
            total += slice.length();
        }
        return total;
    }

    /** {@code reader} supplies the b-tree, and must belong to the calling thread. */
    void run(View reader, Space space) {
        Merge older = merge(List.of(), inputs.older);
        BTree btree = inputs.plain ? null : reader.tree(inputs.tree).sync().btree();
        if (btree != null) {
            older.add(new BTreeSource(btree));
        }
        SegmentOutput segments = new SegmentOutput(inputs, space, older, expectedBytes);
        Retention retention = new Retention(inputs, older, segments);
        Merge merge = merge(inputs.slices, inputs.levels);
        merge.key.set(low, 0, low.length);
        byte[] end = high;
        NewerEntries newer = inputs.newer.isEmpty() ? null : new NewerEntries(inputs.newer, List.of());
        for (boolean more = merge.seekAbove(true); more && (end == null || merge.key.compareTo(end) < 0); ) {
            if (newer == null || !newer.replace(merge.key)) {
                retention.write(merge);
            }
            more = merge.next();
        }
        output = segments.finish();
    }

    List<SegmentRow> output() {
        return output;
    }

    static Merge merge(List<Slice> slices, List<Level> levels) {
        Merge merge = new Merge();
        for (Slice slice : slices) {
            BufferSource source = BufferSource.inPlace();
            source.open(slice);
            merge.add(source);
        }
        for (Level level : levels) {
            merge.add(new LevelSource(level));
        }
        return merge;
    }
}
