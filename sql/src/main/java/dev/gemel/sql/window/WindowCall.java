package dev.gemel.sql.window;

import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.value.Value;
import java.util.List;

/** One call of a function over a window. Its result goes in a column of the query's window registers. */
public abstract class WindowCall {
    final Frame frame;
    private final WindowSpec spec;
    private final List<Expr> inputs;

    /** The field of a row's record that holds the first input. */
    int firstField;

    WindowCall(WindowSpec spec, Frame frame, List<Expr> inputs) {
        this.spec = spec;
        this.frame = frame;
        this.inputs = inputs;
    }

    public final WindowSpec spec() {
        return spec;
    }

    /** What is evaluated for each row before the rows are sorted. */
    public final List<Expr> inputs() {
        return inputs;
    }

    void startPartition() {
        frame.startPartition();
    }

    /** Called for each row in turn. */
    abstract void compute(Partition partition, int row, int group, Value into);
}
