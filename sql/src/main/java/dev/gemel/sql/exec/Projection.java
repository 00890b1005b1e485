package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.value.Value;
import java.util.List;

/** A result list. Each column is evaluated when it is first read, and once for a row. */
public final class Projection implements RowSource {
    private final Step input;
    private final Expr[] columns;
    private final Value[] values;
    private final long[] stamps;
    private long row;

    public Projection(Step input, List<Expr> columns) {
        this.input = input;
        this.columns = columns.toArray(new Expr[0]);
        this.values = new Value[columns.size()];
        this.stamps = new long[columns.size()];
    }

    @Override
    public void open() {
        input.open();
    }

    @Override
    public boolean next() {
        row++;
        return input.next();
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public Value column(int index) {
        if (stamps[index] != row) {
            Value value = columns[index].eval();
            if (values[index] != value) {
                values[index] = value;
            }
            stamps[index] = row;
        }
        return values[index];
    }

    @Override
    public void explain(Explanation out, int parent) {
        input.explain(out, parent);
        for (Expr column : columns) {
            out.subqueries(column, parent);
        }
    }
}
