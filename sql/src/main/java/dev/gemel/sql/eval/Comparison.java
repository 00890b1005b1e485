package dev.gemel.sql.eval;

import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Comparing;
import dev.gemel.sql.value.Value;

/** {@code =}, {@code <}, {@code IS} and their kin. */
final class Comparison extends Condition {
    private final Evaluator left;
    private final Evaluator right;
    private final Comparing comparing;
    private final boolean comparesNulls;
    private final int accepted;
    private final Value leftScratch = new Value();
    private final Value rightScratch = new Value();

    private Comparison(Op.Compare op, Evaluator left, Evaluator right) {
        this.left = left;
        this.right = right;
        this.comparing = op.comparing();
        this.comparesNulls = op.comparesNulls();
        this.accepted = Op.Compare.accepted(op.operator());
    }

    static Evaluator of(Op.Compare op, Expr expression, Evaluator left, Evaluator right) {
        if (op.comparesNulls() && expression.operand(1).isNullLiteral() && left instanceof ColumnReader column) {
            return new NullTest(column, op.operator() == Operator.IS);
        }
        return new Comparison(op, left, right);
    }

    @Override
    public int truth() {
        Value a = left.eval();
        Value b = right.eval();
        return a.type() == Value.INTEGER && b.type() == Value.INTEGER
                ? accepted >> (Integer.signum(Long.compare(a.integer(), b.integer())) + 1) & 1
                : truthFor(a, b);
    }

    private int truthFor(Value a, Value b) {
        if ((a.isNull() || b.isNull()) && !comparesNulls) {
            return UNKNOWN;
        }
        if (a.type() == Value.TEXT || b.type() == Value.TEXT) {
            a = comparing.convert(a, leftScratch);
            b = comparing.convert(b, rightScratch);
        }
        return accepted >> (Integer.signum(a.compare(b, comparing.collation())) + 1) & 1;
    }

    /** It does not fetch a large value. */
    private static final class NullTest extends Condition {
        private final ColumnReader column;
        private final boolean wanted;
        private final Value scratch = new Value();

        NullTest(ColumnReader column, boolean wanted) {
            this.column = column;
            this.wanted = wanted;
        }

        @Override
        public int truth() {
            return column.outline(scratch).isNull() == wanted ? TRUE : FALSE;
        }
    }
}
