package dev.gemel.sql.physical;

import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import java.util.List;

/** An operator, and the expressions that give a query's columns while that is on a row. */
public record Plan(Node root, List<Expr> outputs) {
    /** For an operator that puts a query's columns in the registers of {@code source}. */
    public static Plan of(Node root, int source, int width) {
        return new Plan(root, Exprs.columns(source, width));
    }

    public Estimate estimate() {
        return root.estimate();
    }
}
