package dev.gemel.sql.spill;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.value.ByteSink;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A scratch tree that is made when it is first needed. */
final class Overflow {
    private final SpillSpace space;
    private SpillSpace.@Nullable ScratchTree tree;
    private @Nullable Cursor cursor;

    Overflow(SpillSpace space) {
        this.space = space;
    }

    boolean isEmpty() {
        return tree == null;
    }

    boolean add(ByteSink key, byte[] value, int offset, int length) {
        if (tree == null) {
            tree = space.scratchTree();
        }
        return tree.add(key, value, offset, length);
    }

    Cursor cursor() {
        if (cursor == null) {
            cursor = Objects.requireNonNull(tree).cursor();
        }
        return cursor;
    }

    void clear() {
        SpillSpace.ScratchTree open = tree;
        tree = null;
        cursor = null;
        if (open != null) {
            open.close();
        }
    }

    Cursor newCursor() {
        return Objects.requireNonNull(tree).cursor();
    }

    void remove(byte[] key) {
        Objects.requireNonNull(tree).remove(key);
    }
}
