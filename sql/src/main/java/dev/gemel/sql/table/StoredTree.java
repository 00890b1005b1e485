package dev.gemel.sql.table;

import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Statistics;
import dev.gemel.sql.storage.KeyLayout;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A tree that holds a table's rows, or an index's entries for them.
 *
 * @param index null for the table's own tree
 * @param columns by term of the key, the column or indexed expression that it holds
 * @param partial the number of its partial condition, or -1
 * @param analyzed what ANALYZE found
 */
public record StoredTree(
        @Nullable Index index,
        long id,
        KeyLayout layout,
        int[] columns,
        int partial,
        @Nullable Statistics analyzed) {
    /** Whether no two entries agree in the declared terms, unless one of those is NULL. */
    boolean isUnique() {
        return index == null || index.unique();
    }

    boolean covers(BitSet used) {
        for (int column = used.nextSetBit(0); column >= 0 && index != null; column = used.nextSetBit(column + 1)) {
            if (layout.termOf(column) < 0) {
                return false;
            }
        }
        return true;
    }
}
