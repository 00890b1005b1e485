package dev.gemel.sql.expr;

import java.util.ArrayList;
import java.util.List;

/** AND or OR of any number of operands. */
public final class Junction extends Condition {
    private final Expr[] operands;

    /** The value of an operand that settles the result. */
    private final int decisive;

    private Junction(List<Expr> operands, int decisive) {
        super(operands, true);
        this.operands = operands.toArray(new Expr[0]);
        this.decisive = decisive;
    }

    public static Expr and(List<Expr> operands) {
        return new Junction(spread(operands, FALSE), FALSE);
    }

    public static Expr or(List<Expr> operands) {
        return new Junction(spread(operands, TRUE), TRUE);
    }

    /** The operands of an AND, or else the expression alone. */
    public static List<Expr> conjuncts(Expr expression) {
        return spread(List.of(expression), FALSE);
    }

    /** The operands of an OR, or else the expression alone. */
    public static List<Expr> disjuncts(Expr expression) {
        return spread(List.of(expression), TRUE);
    }

    private static List<Expr> spread(List<Expr> operands, int decisive) {
        List<Expr> all = new ArrayList<>();
        for (Expr operand : operands) {
            if (operand instanceof Junction junction && junction.decisive == decisive) {
                all.addAll(junction.children());
            } else {
                all.add(operand);
            }
        }
        return all;
    }

    @Override
    public int truth() {
        int result = 1 - decisive;
        for (Expr operand : operands) {
            int truth = operand.truth();
            if (truth == decisive) {
                return truth;
            }
            result = truth == UNKNOWN ? UNKNOWN : result;
        }
        return result;
    }

    @Override
    protected Object signature() {
        return decisive;
    }
}
