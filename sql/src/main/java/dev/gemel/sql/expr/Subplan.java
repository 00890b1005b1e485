package dev.gemel.sql.expr;

import java.util.List;

/**
 * A query within an expression.
 *
 * @param outerReferences what it reads of the queries around it; with none, it runs once in an execution
 */
public record Subplan(RowSource rows, int width, List<Expr> outerReferences) {
    public boolean isCorrelated() {
        return !outerReferences.isEmpty();
    }

    void explain(String kind, Explanation out, int parent) {
        if (out.isFirstMention(this)) {
            rows.explain(out, out.add(parent, (isCorrelated() ? "CORRELATED " : "") + kind + " SUBQUERY"));
        }
    }
}
