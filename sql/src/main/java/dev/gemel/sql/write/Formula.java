package dev.gemel.sql.write;

import dev.gemel.sql.eval.Evaluator;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.value.Value;

/** An expression of a write, with its evaluator. */
record Formula(Expr expr, Evaluator evaluator) {
    static final Formula NULL = new Formula(Expr.NULL, Evaluator.of(new Value()));

    Value eval() {
        return evaluator.eval();
    }

    int truth() {
        return evaluator.truth();
    }
}
