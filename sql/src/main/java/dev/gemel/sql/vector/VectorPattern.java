package dev.gemel.sql.vector;

import dev.gemel.sql.eval.Environment;
import dev.gemel.sql.function.Call;
import dev.gemel.sql.function.CallSite;
import dev.gemel.sql.function.text.PatternMatch;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;

/** LIKE or GLOB, with a loop for texts and a pattern that is the same for all rows. */
final class VectorPattern extends RowLoop {
    private final CallSite site;
    private final PatternMatch match;
    private final Value text = new Value();

    VectorPattern(Op.FunctionCall op, Expr expression, VectorExpr[] operands, Environment environment) {
        super(expression, operands, environment);
        site = new CallSite(environment.execution().context(), 2, op.collation(), op.storedIn());
        match = (PatternMatch) ((Call) op.function().instantiate(site)).body();
    }

    @Override
    int select(boolean wanted, int[] rows, int count, int[] into) {
        evalOperands(rows, count);
        Vector texts = inputs[1];
        if (!(operands[0] instanceof VectorConstant pattern)
                || pattern.value().type() != Value.TEXT
                || (texts.classes & ~Vector.NULLS) != Vector.TEXTS) {
            return selectByRow(wanted, rows, count, into);
        }
        match.prepare(pattern.value(), site);
        int kept = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            into[kept] = row;
            kept += !texts.get(row, text).isNull() && match.matches(text) == wanted ? 1 : 0;
        }
        return kept;
    }
}
