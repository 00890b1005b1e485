package dev.gemel.mergetree.entry;

import dev.gemel.btree.BTree;
import dev.gemel.btree.BTreeCursor;
import dev.gemel.mergetree.segment.Chunk;
import dev.gemel.mergetree.segment.EntryKind;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A b-tree as the oldest source: one put for each key, older than every version. */
public final class BTreeSource extends Source {
    private final BTree tree;
    private final BTreeCursor cursor;

    public BTreeSource(BTree tree) {
        this.tree = tree;
        this.cursor = tree.cursor();
    }

    public BTree tree() {
        return tree;
    }

    @Override
    public boolean find(Key target, long hash) {
        return moved(cursor.seek(target.bytes, 0, target.length));
    }

    @Override
    public boolean seekAbove(Key target, boolean inclusive) {
        return moved(
                inclusive
                        ? cursor.seekCeiling(target.bytes, 0, target.length)
                        : cursor.seekHigher(target.bytes, 0, target.length));
    }

    @Override
    public boolean seekBelow(@Nullable Key target, boolean inclusive) {
        if (target == null) {
            return moved(cursor.last());
        }
        return moved(
                inclusive
                        ? cursor.seekFloor(target.bytes, 0, target.length)
                        : cursor.seekLower(target.bytes, 0, target.length));
    }

    @Override
    public boolean stepBelow(Key current) {
        return isAt(current) ? moved(cursor.previous()) : seekBelow(current, false);
    }

    @Override
    public boolean next() {
        return moved(cursor.next());
    }

    @Override
    public boolean decode(Chunk chunk) {
        chunk.count = cursor.readCells(chunk.limit, chunk.keyStarts, chunk.keyEnds, chunk.valueStarts, chunk.valueEnds);
        chunk.values = cursor.leafArray();
        if (chunk.count > 0) {
            chunk.keys = chunk.values;
            chunk.inOrder = false;
        } else {
            chunk.keys = cursor.keyArray();
            chunk.missingBytes = cursor.valueLength() - cursor.localValueLength();
            chunk.add(
                    EntryKind.PUT,
                    cursor.keyOffset(),
                    cursor.keyLength(),
                    cursor.localValueOffset(),
                    cursor.localValueLength());
        }
        return moved(true);
    }

    @Override
    public long pass(long most, byte @Nullable [] bound) {
        long passed = cursor.skip(most, true, bound);
        moved(true);
        return passed;
    }

    @Override
    public Estimate estimate(Key low, @Nullable Key high) {
        double entries = tree.estimateCount(low.copy(), high == null ? null : high.copy());
        return new Estimate(entries, entries);
    }

    @Override
    public void sample(Key low, @Nullable Key high, double stride, ObjDoubleConsumer<byte[]> sink) {
        tree.sample(low.copy(), high == null ? null : high.copy(), stride, sink);
    }

    /** Lets go of a large key or value. */
    public void close() {
        cursor.reset();
        forgetKey();
    }

    private boolean moved(boolean found) {
        return found ? land(cursor.keyArray(), cursor.keyOffset(), cursor.keyLength()) : leave();
    }

    @Override
    public int kind() {
        return EntryKind.PUT;
    }

    @Override
    public long epoch() {
        return 0;
    }

    @Override
    public byte[] valueArray() {
        return cursor.valueArray();
    }

    @Override
    public int valueOffset() {
        return cursor.valueOffset();
    }

    @Override
    public int valueLength() {
        return cursor.valueLength();
    }

    @Override
    public void readValue(int from, byte[] into, int offset, int length) {
        cursor.readValue(from, into, offset, length);
    }
}
