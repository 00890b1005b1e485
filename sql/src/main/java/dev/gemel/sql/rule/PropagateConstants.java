package dev.gemel.sql.rule;

import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Comparing;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tests the one value that a column must have against its other bounds, once and before any row is read.
 *
 * <pre>
 * WHERE a = 1 AND a &gt; ?      … AND 1 &gt; ?
 * </pre>
 */
final class PropagateConstants {
    /** The tests among conditions on one column grow with the square of their number. */
    private static final int MAX_CONDITIONS = 32;

    private PropagateConstants() {}

    static Block apply(Block block) {
        List<Expr> written = block.where();
        List<Expr> where = new ArrayList<>(written);
        for (Expr equality : written.size() <= MAX_CONDITIONS ? written : List.<Expr>of()) {
            Comparing comparing = comparingOf(equality);
            if (comparing != null
                    && equality.op() instanceof Op.Compare compare
                    && compare.operator() == Operator.EQUAL) {
                for (Expr other : written) {
                    Comparing own = other.equals(equality) ? null : comparingOf(other);
                    if (own != null && own.isSame(comparing) && other.operand(0).isSame(equality.operand(0))) {
                        addTest(other, equality.operand(1), comparing, where);
                    }
                }
            }
        }
        return block.withJoin(block.from(), where);
    }

    /** How a condition compares a column with constants, or null if it is of another form. */
    private static @Nullable Comparing comparingOf(Expr condition) {
        Comparing comparing = condition.op() instanceof Op.Compare compare
                        && condition.operand(1).isConstant()
                ? compare.comparing()
                : condition.op() instanceof Op.In in && condition.operands().size() == 1
                        ? in.comparings().get(0)
                        : null;
        return comparing != null && condition.operand(0).op() instanceof Op.ColumnRef && !condition.mayFail()
                ? comparing
                : null;
    }

    private static void addTest(Expr bound, Expr value, Comparing comparing, List<Expr> into) {
        List<Expr> operands = new ArrayList<>(bound.operands());
        // Two numbers are compared as numbers, so one that stands for a text must be made text.
        operands.set(
                0,
                comparing.affinity() == Affinity.TEXT ? Expr.of(new Op.Convert(Affinity.TEXT, false), value) : value);
        Expr test = Expr.of(bound.op(), operands);
        if (test.indexIn(into) < 0) {
            into.add(test);
        }
    }
}
