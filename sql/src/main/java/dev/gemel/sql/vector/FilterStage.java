package dev.gemel.sql.vector;

import dev.gemel.sql.eval.Environment;
import dev.gemel.sql.logical.Expr;
import java.util.List;

/** Keeps the rows that meet all conditions. */
public final class FilterStage extends EvaluatingStage {
    private final VectorExpr[] conditions;

    /** One is written while the other holds the selection, from which columns are decoded. */
    private final int[][] buffers = new int[2][Batch.CAPACITY];

    public FilterStage(Stage input, List<Expr> conditions, Environment environment) {
        super(input);
        this.conditions = new VectorExprs(batch, environment).of(conditions);
    }

    @Override
    protected boolean apply() {
        for (int i = 0; i < conditions.length && batch.count > 0; i++) {
            int[] kept = buffers[i & 1];
            batch.narrow(kept, conditions[i].select(true, batch.rows, batch.count, kept));
        }
        return batch.count > 0;
    }
}
