package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Expr;

/** HAVING. */
public record Filter(Step input, Expr condition) implements Step {
    @Override
    public void open() {
        input.open();
    }

    @Override
    public boolean next() {
        while (input.next()) {
            if (condition.truth() == Expr.TRUE) {
                return true;
            }
        }
        return false;
    }

    @Override
    public void explain(Explanation out, int parent) {
        input.explain(out, parent);
        out.subqueries(condition, parent);
    }
}
