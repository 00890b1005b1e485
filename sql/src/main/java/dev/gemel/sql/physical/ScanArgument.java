package dev.gemel.sql.physical;

import dev.gemel.sql.logical.Expr;
import java.util.List;

/**
 * What an access path searches for.
 *
 * @param number its {@link ColumnConstraint#argument()}
 * @param parts its values, or for a list the one IN expression
 */
public record ScanArgument(int number, boolean isList, List<Expr> parts) {}
