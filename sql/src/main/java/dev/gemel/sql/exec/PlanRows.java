package dev.gemel.sql.exec;

import dev.gemel.sql.eval.Evaluator;
import dev.gemel.sql.eval.RowSource;
import dev.gemel.sql.value.Value;

/** An operator with the expressions that give its plan's columns. */
final class PlanRows implements RowSource {
    private final Operator root;
    private final Evaluator[] outputs;

    PlanRows(Operator root, Evaluator[] outputs) {
        this.root = root;
        this.outputs = outputs;
    }

    @Override
    public void open() {
        root.open();
    }

    @Override
    public boolean next() {
        return root.next();
    }

    @Override
    public void limit(long rows) {
        root.limit(rows);
    }

    @Override
    public long skip(long rows) {
        return root.skip(rows);
    }

    @Override
    public Value column(int index) {
        return outputs[index].eval();
    }

    /** Evaluates all columns but {@code except}. */
    @SuppressWarnings("ReferenceEquality") // a column mostly keeps its register, and storing costs a barrier
    void read(Value[] row, int except) {
        for (int i = 0; i < outputs.length; i++) {
            Value value = i == except ? row[i] : outputs[i].eval();
            if (row[i] != value) {
                row[i] = value;
            }
        }
    }
}
