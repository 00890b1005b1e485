package dev.gemel.sql.vector;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.eval.Environment;
import dev.gemel.sql.eval.InRows;
import dev.gemel.sql.eval.InSet;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.ShortText;
import dev.gemel.sql.value.Vector;

/** IN of one value, with loops for integers and short texts. */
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
        ShortText[] texts = values.isWithin(Vector.TEXTS | Vector.NULLS) ? set.texts() : null;
        boolean integers = takesIntegers && set.mapsIntegers() && values.isWithin(Vector.INTEGERS | Vector.NULLS);
        if (!integers && (texts == null || texts.length == 0)) {
            return selectByRow(wanted, rows, count, into);
        } else if (!wanted && set.hasNull()) {
            return 0;
        }
        int flip = wanted ? 0 : 1;
        return integers || texts == null
                ? integers(values, set, flip, rows, count, into)
                : texts(values, texts, flip, into, dropNulls(values, rows, count, into), into);
    }

    @CompiledAlone
    private static int texts(Vector values, ShortText[] texts, int flip, int[] rows, int count, int[] into) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int found = 0;
            for (ShortText text : texts) {
                found |= text.matches(values.bytes, values.numbers[row]);
            }
            into[kept] = row;
            kept += found ^ flip;
        }
        return kept;
    }

    @CompiledAlone
    private static int integers(Vector values, InSet set, int flip, int[] rows, int count, int[] into) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            into[kept] = row;
            kept += (set.bitOf(values.numbers[row]) ^ flip) & values.types[row];
        }
        return kept;
    }
}
