package dev.gemel.sql.vector;

import dev.gemel.sql.eval.Environment;
import dev.gemel.sql.eval.InRows;
import dev.gemel.sql.eval.InSet;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Vector;

/** IN of one value, with a loop for integers. */
final class VectorIn extends RowLoop {
    private final boolean takesIntegers;

    VectorIn(Op.In op, Expr expression, VectorExpr[] operands, Environment environment) {
        super(expression, operands, environment);
        takesIntegers = op.comparings().get(0).affinity() != Affinity.TEXT;
    }

    @Override
    int select(boolean wanted, int[] rows, int count, int[] into) {
        evalOperands(rows, count);
        Vector values = inputs[0];
        InSet set = ((InRows) rowForm).set();
        if (!takesIntegers || !set.mapsIntegers() || !values.isWithin(Vector.INTEGERS | Vector.NULLS)) {
            return selectByRow(wanted, rows, count, into);
        } else if (!wanted && set.hasNull()) {
            return 0;
        }
        int flip = wanted ? 0 : 1;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            into[kept] = row;
            kept += (set.bitOf(values.numbers[row]) ^ flip) & values.types[row];
        }
        return kept;
    }
}
