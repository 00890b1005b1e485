package dev.gemel.sql.expr;

import dev.gemel.sql.value.Value;

/** {@code ~}. */
public final class Complement extends Expr {
    private final Expr operand;
    private final Value result = new Value();

    public Complement(Expr operand) {
        super(operand);
        this.operand = operand;
    }

    @Override
    public Value eval() {
        Value value = operand.eval();
        return value.isNull() ? value : result.setLong(~value.asLong());
    }
}
