package dev.gemel.sql.catalog;

import dev.gemel.sql.syntax.Expression;
import org.jspecify.annotations.Nullable;

/**
 * One term of an index or primary key.
 *
 * @param column the position in the table, or -1 for an expression
 * @param expression the expression without an outermost COLLATE; null for a column
 * @param collation the collation in force: the term's own, else the column's, else {@code BINARY}
 */
public record IndexColumn(int column, @Nullable Expression expression, String collation, boolean descending) {}
