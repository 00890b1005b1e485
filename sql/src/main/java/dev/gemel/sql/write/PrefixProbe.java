package dev.gemel.sql.write;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.Tree;
import dev.gemel.sql.catalog.SchemaId;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds the first key of a tree that starts with given terms. */
final class PrefixProbe {
    private final Transaction transaction;
    private final Tree tree;
    private @Nullable Cursor cursor;
    private boolean restricted;

    PrefixProbe(WriteRun execution, SchemaId schemaId, Tree tree) {
        this.transaction = execution.context.store(schemaId).transaction();
        this.tree = tree;
    }

    /** It is on the key after a search that succeeded. */
    Cursor cursor() {
        if (cursor == null) {
            cursor = tree.cursor();
        }
        return cursor;
    }

    boolean find(byte[] prefix, int length) {
        Cursor at = cursor();
        if (transaction.isConcurrent()) {
            // Unbounded, a miss would count as a read of the whole gap up to the next key.
            at.restrictToPrefix(Arrays.copyOf(prefix, length));
            restricted = true;
        } else if (restricted) {
            at.restrict(null, null);
            restricted = false;
        }
        return at.seekCeiling(prefix, 0, length)
                && at.keyLength() >= length
                && Arrays.equals(at.keyArray(), at.keyOffset(), at.keyOffset() + length, prefix, 0, length);
    }
}
