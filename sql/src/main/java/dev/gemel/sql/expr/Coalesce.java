package dev.gemel.sql.expr;

import dev.gemel.sql.value.Value;
import java.util.List;

/** The first operand that is not NULL. Those after it are not evaluated. */
public final class Coalesce extends Expr {
    private final Expr[] operands;

    public Coalesce(List<Expr> operands) {
        super(operands, true);
        this.operands = operands.toArray(new Expr[0]);
    }

    @Override
    public Value eval() {
        Value value = operands[0].eval();
        for (int i = 1; i < operands.length && value.isNull(); i++) {
            value = operands[i].eval();
        }
        return value;
    }
}
