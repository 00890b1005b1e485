package dev.gemel.sql.rule;

import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.syntax.Operator;
import java.util.List;

/** What follows from conditions being true. It may miss a consequence, but never claims a false one. */
public final class Implication {
    private Implication() {}

    /** Whether {@code goal} is true of every row for which all the facts are. */
    public static boolean holds(List<Expr> facts, Expr goal) {
        for (Expr part : Exprs.conjuncts(goal)) {
            boolean shown = part.indexIn(facts) >= 0;
            for (Expr option : Exprs.disjuncts(part)) {
                for (Expr fact : facts) {
                    shown |= implies(fact, option);
                }
            }
            if (!shown) {
                return false;
            }
        }
        return true;
    }

    private static boolean implies(Expr fact, Expr goal) {
        if (!(goal.op() instanceof Op.Compare wanted)) {
            return fact.isSame(goal);
        } else if (wanted.operator() == Operator.IS_NOT && goal.operand(1).isNullLiteral()) {
            return fails(fact, -1, goal.operand(0).core());
        }
        return fact.op() instanceof Op.Compare known
                && known.comparing().isSame(wanted.comparing())
                && ((known.operator() == wanted.operator() && compares(fact, goal.operand(0), goal.operand(1)))
                        || (known.operator().mirrored() == wanted.operator()
                                && compares(fact, goal.operand(1), goal.operand(0))));
    }

    private static boolean compares(Expr comparison, Expr left, Expr right) {
        return comparison.operand(0).core().isSame(left.core())
                && comparison.operand(1).core().isSame(right.core());
    }

    /** Whether the condition cannot be true when all columns of the source are NULL. */
    static boolean failsWithout(Expr condition, int source) {
        return condition.reads(source) && fails(condition, source, Expr.NULL);
    }

    /** Whether the value is NULL when all columns of the source are. */
    static boolean isNullWithout(Expr value, int source) {
        return value.reads(source) && isNull(value, source, Expr.NULL);
    }

    /** Whether it cannot be true when the columns of {@code source}, and {@code subject}, are NULL. */
    private static boolean fails(Expr written, int source, Expr subject) {
        Expr condition = written.core();
        if (condition.is(Op.Plain.AND) || condition.is(Op.Plain.OR)) {
            int failing = 0;
            for (Expr operand : condition.operands()) {
                failing += fails(operand, source, subject) ? 1 : 0;
            }
            return failing
                    >= (condition.is(Op.Plain.AND) ? 1 : condition.operands().size());
        }
        boolean testsFirst = condition.op() instanceof Op.In
                || condition.is(Op.Plain.IS_TRUE)
                || condition.is(Op.Plain.IS_FALSE)
                || (condition.op() instanceof Op.Compare compare
                        && compare.operator() == Operator.IS_NOT
                        && condition.operand(1).isNullLiteral());
        return isNull(testsFirst ? condition.operand(0) : condition, source, subject);
    }

    private static boolean isNull(Expr value, int source, Expr subject) {
        Op op = value.op();
        if (value.isSame(subject) || (op instanceof Op.ColumnRef column && column.source() == source)) {
            return true;
        } else if (op instanceof Op.CompareRows rows) {
            return isNull(value.operand(0), source, subject)
                    || isNull(value.operand(rows.comparings().size()), source, subject);
        }
        boolean passesNull = op instanceof Op.Retype
                || op instanceof Op.Convert
                || op instanceof Op.Binary
                || value.is(Op.Plain.NOT)
                || value.is(Op.Plain.COMPLEMENT)
                || (op instanceof Op.Compare compare && !compare.comparesNulls())
                || (op instanceof Op.FunctionCall call && call.matchesPattern());
        for (int i = 0; passesNull && i < value.operands().size(); i++) {
            if (isNull(value.operand(i), source, subject)) {
                return true;
            }
        }
        return false;
    }
}
