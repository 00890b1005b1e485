package dev.gemel.sql.spill;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.StoreOptions;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.sql.value.ByteSink;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Ordered maps for structures that outgrow memory. They live in a store of their own, which no rollback touches. */
public final class ScratchSpace {
    private @Nullable Store store;
    private int trees;

    /** The store is opened for the first tree, and closed with the last. */
    public SpillSpace.ScratchTree newTree() {
        if (store == null) {
            store = Store.openTemporary(new StoreOptions());
            store.begin().beginWrite(true);
        }
        Tree tree = store.transaction().createTree(WriteMode.BTREE, Compression.NONE);
        trees++;
        return new SpillSpace.ScratchTree() {
            private boolean closed;

            @Override
            public boolean add(ByteSink key, byte[] value, int offset, int length) {
                return tree.putIfAbsent(key.array(), 0, key.length(), value, offset, length, WriteMode.BTREE);
            }

            @Override
            public void remove(byte[] key) {
                tree.delete(key, WriteMode.BTREE);
            }

            @Override
            public Cursor cursor() {
                return tree.cursor();
            }

            @Override
            public void close() {
                if (!closed) {
                    closed = true;
                    drop(tree);
                }
            }
        };
    }

    private void drop(Tree tree) {
        Store open = Objects.requireNonNull(store);
        if (--trees > 0) {
            tree.drop();
        } else {
            store = null;
            open.close();
        }
    }
}
