package dev.gemel.sql.catalog;

import dev.gemel.sql.syntax.Expression;

/**
 * A CHECK constraint of a table or one of its columns.
 *
 * @param label what follows "CHECK constraint failed: ": the constraint's name, else the text of its expression
 */
public record Check(String label, Expression expression) {}
