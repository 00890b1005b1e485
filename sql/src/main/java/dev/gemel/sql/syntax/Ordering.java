package dev.gemel.sql.syntax;

import org.jspecify.annotations.Nullable;

/** A term of ORDER BY, or of an index or key. {@code nullsFirst} is null unless it was written. */
public record Ordering(
        Expression expression, boolean descending, @Nullable Boolean nullsFirst) {}
