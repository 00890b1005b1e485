package dev.gemel.sql.vector;

import dev.gemel.sql.eval.Environment;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.value.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Evaluates expressions for the selected rows. */
public final class ProjectionStage extends EvaluatingStage {
    /** Drops rows by the value of one expression, before the others are evaluated. */
    public interface Cutoff {
        /** Puts the rows that are still of use in {@code kept}, and returns how many they are. */
        int keep(Vector values, int[] rows, int count, int[] kept);
    }

    /** The values for the present batch. */
    public final Vector[] vectors;

    private final VectorExpr[] expressions;
    private @Nullable Cutoff cutoff;
    private int cutoffColumn = -1;
    private int[] kept = {};

    public ProjectionStage(Stage input, List<Expr> expressions, Environment environment) {
        super(input);
        this.expressions = new VectorExprs(batch, environment).of(expressions);
        this.vectors = new Vector[expressions.size()];
    }

    /** With null, all rows are kept. */
    public void cutOff(@Nullable Cutoff test, int column) {
        cutoff = test;
        cutoffColumn = test == null ? -1 : column;
        kept = test == null || kept.length > 0 ? kept : new int[Batch.CAPACITY];
    }

    @Override
    protected boolean apply() {
        if (cutoff != null) {
            vectors[cutoffColumn] = expressions[cutoffColumn].eval(batch.rows, batch.count);
            batch.narrow(kept, cutoff.keep(vectors[cutoffColumn], batch.rows, batch.count, kept));
        }
        for (int i = 0; i < expressions.length && batch.count > 0; i++) {
            if (i != cutoffColumn) {
                vectors[i] = expressions[i].eval(batch.rows, batch.count);
            }
        }
        return batch.count > 0;
    }
}
