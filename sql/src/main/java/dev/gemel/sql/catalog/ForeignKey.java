package dev.gemel.sql.catalog;

import dev.gemel.sql.syntax.Constraint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A foreign key. The parent is in the child's schema, and is only named: it need not exist, or have a matching key,
 * until a write checks the constraint.
 *
 * @param name the constraint's name
 * @param columns positions in the child table
 * @param parentColumns empty for the parent's primary key
 * @param deferred true for DEFERRABLE INITIALLY DEFERRED
 */
public record ForeignKey(
        @Nullable String name,
        String childTable,
        List<Integer> columns,
        String parentTable,
        List<String> parentColumns,
        Constraint.Action onDelete,
        Constraint.Action onUpdate,
        boolean deferred) {}
