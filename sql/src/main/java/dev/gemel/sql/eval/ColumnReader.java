package dev.gemel.sql.eval;

import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;

/** A column of a source's current row. */
final class ColumnReader extends Evaluator {
    private final Registers row;
    private final int column;

    ColumnReader(Registers row, int column) {
        this.row = row;
        this.column = column;
    }

    @Override
    public Value eval() {
        return row.get(column);
    }

    /** See {@link Registers#outline}. */
    Value outline(Value scratch) {
        return row.outline(column, scratch);
    }
}
