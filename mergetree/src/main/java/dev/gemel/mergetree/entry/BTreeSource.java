package dev.gemel.mergetree.entry;

import dev.gemel.btree.BTree;
import dev.gemel.btree.BTreeCursor;
import dev.gemel.mergetree.segment.EntryKind;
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
    public boolean next() {
        return moved(cursor.next());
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
