package dev.gemel.sql.catalog;

import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.Expression;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An index, in the same schema and store as its table. Use {@link #treeId}, not the record, as a key in maps.
 *
 * @param columns the declared terms, without the rowid or primary key that ends each entry
 * @param onConflict the ON CONFLICT clause of the constraint that made it
 * @param where the condition of a partial index
 * @param sql null for an index that a constraint made
 */
public record Index(
        String name,
        String tableName,
        long treeId,
        List<IndexColumn> columns,
        boolean unique,
        Origin origin,
        @Nullable ConflictAction onConflict,
        @Nullable Expression where,
        @Nullable String whereText,
        TreeOptions options,
        @Nullable String sql) {

    /** What made an index. */
    public enum Origin {
        CREATE_INDEX,
        UNIQUE,
        PRIMARY_KEY
    }

    /** Whether it is partial, or has an expression as a term. */
    boolean isOnExpression() {
        boolean found = where != null;
        for (int i = 0; i < columns.size(); i++) {
            found |= columns.get(i).column() < 0;
        }
        return found;
    }
}
