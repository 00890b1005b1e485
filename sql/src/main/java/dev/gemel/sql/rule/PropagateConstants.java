package dev.gemel.sql.rule;

import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Affinity;
import java.util.ArrayList;
import java.util.List;

/**
 * Tests the one value that a column must have against its other bounds, once and not for each row.
 *
 * <pre>
 * WHERE a = 1 AND a &gt; ?      WHERE a = 1 AND 1 &gt; ?
 * </pre>
 */
final class PropagateConstants {
    private PropagateConstants() {}

    static Block apply(Block block) {
        List<Expr> where = new ArrayList<>(block.where());
        for (Expr equality : block.where()) {
            for (int i = 0;
                    isBound(equality) && ((Op.Compare) equality.op()).operator() == Operator.EQUAL && i < where.size();
                    i++) {
                Expr other = where.get(i);
                if (!other.equals(equality)
                        && where.contains(equality)
                        && isBound(other)
                        && other.operand(0).isSame(equality.operand(0))
                        && ((Op.Compare) other.op()).comparing().isSame(((Op.Compare) equality.op()).comparing())) {
                    where.set(i, Expr.of(other.op(), asCompared(equality), other.operand(1)));
                }
            }
        }
        return block.withJoin(block.from(), where);
    }

    private static boolean isBound(Expr condition) {
        return condition.op() instanceof Op.Compare
                && condition.operand(0).op() instanceof Op.ColumnRef
                && condition.operand(1).isConstant()
                && !condition.mayFail();
    }

    /** Two numbers are compared as numbers, so one that stands for a text must be made text. */
    private static Expr asCompared(Expr equality) {
        boolean text = ((Op.Compare) equality.op()).comparing().affinity() == Affinity.TEXT;
        return text ? Expr.of(new Op.Convert(Affinity.TEXT, false), equality.operand(1)) : equality.operand(1);
    }
}
