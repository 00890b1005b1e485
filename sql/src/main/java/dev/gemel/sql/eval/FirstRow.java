package dev.gemel.sql.eval;

import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Subquery;
import dev.gemel.sql.value.Value;

/** A column of a subquery's first row, for a scalar subquery or a row value, or EXISTS. */
final class FirstRow extends Evaluator {
    private final Fetched row;
    private final boolean correlated;
    private final int column;
    private final Value exists = new Value();

    private static final class Fetched extends SharedResult {
        private final RowSource rows;
        final Value[] values;
        boolean found;

        Fetched(Execution execution, RowSource rows, int width) {
            super(execution);
            this.rows = rows;
            this.values = Value.array(width);
        }

        @Override
        protected void compute() {
            rows.open();
            rows.limit(1);
            found = rows.next();
            for (int i = 0; i < values.length; i++) {
                if (found) {
                    values[i].copy(rows.column(i)).markJson(false);
                } else {
                    values[i].setNull();
                }
            }
        }
    }

    FirstRow(Op.FirstRow op, Evaluator[] arguments, Environment environment) {
        Subquery subquery = op.subquery();
        Execution execution = environment.execution();
        correlated = subquery.isCorrelated();
        column = op.column();
        Fetched known = correlated ? null : (Fetched) execution.shared(subquery);
        if (known == null) {
            int width = column == Op.FirstRow.EXISTS ? 0 : subquery.query().width();
            known = new Fetched(execution, environment.rowsOf(subquery, arguments), width);
        }
        row = correlated ? known : execution.share(subquery, known);
    }

    @Override
    public Value eval() {
        if (correlated) {
            row.compute();
        } else {
            row.ensure();
        }
        return column == Op.FirstRow.EXISTS ? exists.setBoolean(row.found) : row.values[column];
    }
}
