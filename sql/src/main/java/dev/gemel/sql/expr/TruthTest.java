package dev.gemel.sql.expr;

import java.util.Arrays;

/** NOT, IS TRUE and the like: a table from one truth value to another. */
public final class TruthTest extends Condition {
    private final Expr operand;
    private final int[] results;

    private TruthTest(Expr operand, int ifUnknown, int ifFalse, int ifTrue) {
        super(operand);
        this.operand = operand;
        this.results = new int[] {ifUnknown, ifFalse, ifTrue};
    }

    public static Expr not(Expr operand) {
        return new TruthTest(operand, UNKNOWN, TRUE, FALSE);
    }

    public static Expr is(Expr operand, boolean value) {
        return new TruthTest(operand, FALSE, value ? FALSE : TRUE, value ? TRUE : FALSE);
    }

    @Override
    public int truth() {
        return results[operand.truth() + 1];
    }

    @Override
    protected Object signature() {
        return Arrays.toString(results);
    }
}
