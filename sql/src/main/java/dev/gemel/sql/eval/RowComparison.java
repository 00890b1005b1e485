package dev.gemel.sql.eval;

import dev.gemel.sql.logical.Op;
import dev.gemel.sql.value.Comparing;
import dev.gemel.sql.value.Value;
import java.util.List;

/** An inequality of two rows, which the first pair that differs decides. */
final class RowComparison extends Condition {
    private final Evaluator[] operands;
    private final List<Comparing> comparings;
    private final int accepted;
    private final Value leftScratch = new Value();
    private final Value rightScratch = new Value();

    RowComparison(Op.CompareRows op, Evaluator[] operands) {
        this.operands = operands;
        this.comparings = op.comparings();
        this.accepted = Op.Compare.accepted(op.operator());
    }

    @Override
    public int truth() {
        int order = 0;
        for (int i = 0; i < comparings.size() && order == 0; i++) {
            Comparing comparing = comparings.get(i);
            Value a = comparing.convert(operands[i].eval(), leftScratch);
            Value b = comparing.convert(operands[comparings.size() + i].eval(), rightScratch);
            if (a.isNull() || b.isNull()) {
                return UNKNOWN;
            }
            order = a.compare(b, comparing.collation());
        }
        return accepted >> (Integer.signum(order) + 1) & 1;
    }
}
