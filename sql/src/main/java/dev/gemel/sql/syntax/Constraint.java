package dev.gemel.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A constraint of a column or a table. The span includes {@code CONSTRAINT name}. */
public record Constraint(@Nullable Name name, Rule rule, Span span) {
    /** What it demands. In a column's constraint, lists of the table's own columns are empty. */
    public sealed interface Rule {}

    /** {@code descending} is that of a column's constraint. */
    public record PrimaryKey(
            List<Ordering> terms,
            boolean descending,
            @Nullable ConflictAction conflict,
            boolean autoincrement) implements Rule {}

    /** UNIQUE. */
    public record Unique(List<Ordering> terms, @Nullable ConflictAction conflict) implements Rule {}

    /** NOT NULL. */
    public record NotNull(@Nullable ConflictAction conflict) implements Rule {}

    /** NULL, or a name with no constraint. */
    public record Nothing() implements Rule {}

    /** {@code text} is what stands within the parentheses. */
    public record Check(Expression condition, String text) implements Rule {}

    /** A bare word other than TRUE and FALSE is a string. {@code text} is without any outer parentheses. */
    public record Default(Expression value, String text) implements Rule {}

    /** COLLATE. */
    public record Collation(Name name) implements Rule {}

    /** GENERATED ALWAYS AS. */
    public record Generated(Expression value, boolean stored) implements Rule {}

    /** What a foreign key does when its parent changes. */
    public enum Action {
        NO_ACTION,
        RESTRICT,
        SET_NULL,
        SET_DEFAULT,
        CASCADE
    }

    /** A foreign key. */
    public record References(
            List<Name> columns,
            Name parent,
            List<Name> parentColumns,
            Action onDelete,
            Action onUpdate,
            boolean deferred)
            implements Rule {}
}
