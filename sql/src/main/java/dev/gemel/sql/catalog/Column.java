package dev.gemel.sql.catalog;

import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.value.Affinity;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table.
 *
 * @param declaredType as written; empty when there is none
 * @param collation the name of the column's collation, {@code BINARY} unless declared
 * @param notNull also true where WITHOUT ROWID or STRICT implies it for the primary key
 * @param notNullConflict the ON CONFLICT clause of NOT NULL
 * @param defaultValue also what a record that is too short to hold this column reads as, after affinity
 * @param defaultText the default as written
 * @param generated the expression of a generated column
 * @param stored false only for a virtual generated column, which has no field in the record
 */
public record Column(
        String name,
        String declaredType,
        Affinity affinity,
        String collation,
        boolean notNull,
        @Nullable ConflictAction notNullConflict,
        @Nullable Expression defaultValue,
        @Nullable String defaultText,
        @Nullable Expression generated,
        boolean stored) {

    /** A column with no constraint or default. */
    public static Column plain(String name, String declaredType) {
        return new Column(name, declaredType, Affinity.of(declaredType), "BINARY", false, null, null, null, null, true);
    }
}
