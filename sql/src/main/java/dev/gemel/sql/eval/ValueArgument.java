package dev.gemel.sql.eval;

import dev.gemel.sql.table.Argument;
import dev.gemel.sql.value.Value;

/** The values that a constraint compares a column with. */
public final class ValueArgument implements Argument {
    private final Evaluator[] parts;

    public ValueArgument(Evaluator[] parts) {
        this.parts = parts;
    }

    @Override
    public Value value(int part) {
        return parts[part].eval();
    }
}
