package dev.gemel.sql.syntax;

import org.jspecify.annotations.Nullable;

/** ALTER TABLE, or with {@link SetOptions} only, ALTER INDEX. */
public record Alter(boolean index, QualifiedName name, Action action) implements Statement {
    /** What is changed. */
    public sealed interface Action {}

    /** RENAME TO. */
    public record Rename(Name to) implements Action {}

    /** RENAME COLUMN. */
    public record RenameColumn(Name column, Name to) implements Action {}

    /** ADD COLUMN. */
    public record AddColumn(ColumnDefinition column) implements Action {}

    /** DROP COLUMN. */
    public record DropColumn(Name column) implements Action {}

    /** ADD and a table constraint. */
    public record AddConstraint(Constraint constraint) implements Action {}

    /** DROP CONSTRAINT. */
    public record DropConstraint(Name constraint) implements Action {}

    /** SET NOT NULL, whose text from NOT on is {@code clause}; or with null, DROP NOT NULL. */
    public record SetNotNull(Name column, @Nullable Span clause) implements Action {}

    /** SET DEFAULT, whose text from DEFAULT on is {@code clause}; or with null, DROP DEFAULT. */
    public record SetDefault(Name column, @Nullable Span clause) implements Action {}

    /** SET DATA TYPE. */
    public record SetType(Name column, String type) implements Action {}

    /** SET and a list of options. */
    public record SetOptions(Options options) implements Action {}
}
