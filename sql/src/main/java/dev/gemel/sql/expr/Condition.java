package dev.gemel.sql.expr;

import dev.gemel.sql.value.Value;
import java.util.List;

/** An expression whose value is 1, 0 or NULL. */
public abstract class Condition extends Expr {
    private final Value result = new Value();

    protected Condition(Expr... children) {
        super(children);
    }

    protected Condition(List<Expr> children, boolean deterministicItself) {
        super(children, deterministicItself);
    }

    @Override
    public abstract int truth();

    @Override
    public final Value eval() {
        int truth = truth();
        return truth == UNKNOWN ? result.setNull() : result.setLong(truth);
    }
}
