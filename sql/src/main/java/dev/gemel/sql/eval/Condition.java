package dev.gemel.sql.eval;

import dev.gemel.sql.value.Value;

/** An expression whose value is 1, 0 or NULL. */
abstract class Condition extends Evaluator {
    private final Value result = new Value();

    @Override
    public abstract int truth();

    @Override
    public final Value eval() {
        int truth = truth();
        return truth == UNKNOWN ? result.setNull() : result.setLong(truth);
    }
}
