package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Held;
import dev.gemel.sql.expr.Run;
import org.jspecify.annotations.Nullable;

/** Aggregates without GROUP BY: always one row. */
public final class Totals extends Held implements Step {
    private final Step input;
    private final Aggregates aggregates;
    private final @Nullable Expr decisive;
    private boolean done;

    /** If the input comes in the order of a lone min or max, it ends at the first {@code decisive} that is not NULL. */
    public Totals(Run run, Step input, Aggregates aggregates, @Nullable Expr decisive) {
        super(run);
        this.input = input;
        this.aggregates = aggregates;
        this.decisive = decisive;
    }

    @Override
    public void open() {
        if (!hold()) {
            aggregates.forgetDistinct();
        }
        done = false;
    }

    @Override
    public boolean next() {
        if (done) {
            return false;
        }
        done = true;
        aggregates.start(0);
        input.open();
        for (boolean first = true; input.next(); first = false) {
            aggregates.step(0, 0, first);
            if (decisive != null && !decisive.eval().isNull()) {
                break;
            }
        }
        aggregates.show(0);
        return true;
    }

    @Override
    protected void clear() {
        aggregates.clear();
    }

    @Override
    public void explain(Explanation out, int parent) {
        input.explain(out, parent);
        aggregates.explain(out, parent);
    }
}
