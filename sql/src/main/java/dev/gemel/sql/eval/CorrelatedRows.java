package dev.gemel.sql.eval;

import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;

/** A subquery that reads the rows around it. Each argument is evaluated when the subquery first asks for it. */
final class CorrelatedRows implements RowSource, Registers.Loader {
    private final RowSource rows;
    private final Registers row;
    private final Evaluator[] arguments;

    CorrelatedRows(RowSource rows, Registers row, Evaluator[] arguments) {
        this.rows = rows;
        this.row = row;
        this.arguments = arguments;
    }

    @Override
    public void open() {
        row.moveTo(this);
        rows.open();
    }

    @Override
    public void load(int column, Value into) {
        into.set(arguments[column].eval());
    }

    @Override
    public void limit(long count) {
        rows.limit(count);
    }

    @Override
    public boolean next() {
        return rows.next();
    }

    @Override
    public Value column(int index) {
        return rows.column(index);
    }
}
