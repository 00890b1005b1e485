package dev.gemel.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An element of a FROM clause, with how it joins all those before it. */
public record From(
        Source source,
        @Nullable Name alias,
        Join join,
        boolean natural,
        @Nullable Expression on,
        List<Name> using) {
    /** CROSS is an inner join that keeps its order. */
    public enum Join {
        INNER,
        CROSS,
        LEFT,
        RIGHT,
        FULL
    }

    /** Where the rows come from. */
    public sealed interface Source {}

    /** A table, view or common table expression; with {@code arguments}, a table-valued function. */
    public record Named(
            QualifiedName name,
            @Nullable List<Expression> arguments,
            @Nullable Name indexedBy,
            boolean notIndexed) implements Source {}

    /** A query in parentheses. */
    public record Derived(Select query) implements Source {}

    /** A join in parentheses. */
    public record Nested(List<From> tables) implements Source {}

    public static From of(Source source, @Nullable Name alias) {
        return new From(source, alias, Join.INNER, false, null, List.of());
    }
}
