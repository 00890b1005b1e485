package dev.gemel.sql.window;

import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.function.Aggregate;
import dev.gemel.sql.value.Value;
import java.util.List;

/** An aggregate over a window. Rows enter and leave it as the frame moves; a frame with holes starts over each time. */
public final class SlidingAggregate extends WindowCall {
    private final Run run;
    private final Aggregate function;
    private final Value[] arguments;
    private final boolean filtered;
    private final Value passes = new Value();

    /** The rows that the function has now. */
    private int from;

    private int to;

    /** The inputs are the arguments, and then the filter if there is one. */
    public SlidingAggregate(
            Run run, Aggregate function, WindowSpec spec, Frame frame, List<Expr> inputs, boolean filtered) {
        super(spec, frame, inputs);
        this.run = run;
        this.function = function;
        this.arguments = Value.array(inputs.size() - (filtered ? 1 : 0));
        this.filtered = filtered;
    }

    @Override
    void startPartition() {
        super.startPartition();
        restartAt(0);
    }

    private void restartAt(int row) {
        function.start(0);
        from = row;
        to = row;
    }

    @Override
    void compute(Partition partition, int row, int group, Value into) {
        frame.moveTo(partition, row, group);
        boolean loses = frame.start > from;
        if (frame.hasHoles()
                || frame.start < from
                || frame.end < to
                || (loses && (!function.hasInverse() || frame.start > to))) {
            restartAt(frame.start);
        }
        for (; from < frame.start; from++) {
            if (load(partition, from)) {
                function.inverse(0, arguments);
            }
        }
        for (; to < frame.end; to++) {
            run.step();
            if (frame.includes(to) && load(partition, to)) {
                function.step(0, arguments);
            }
        }
        into.set(function.result(0));
    }

    private boolean load(Partition partition, int row) {
        partition.fields(row, firstField, arguments);
        return !filtered
                || partition.field(row, firstField + arguments.length, passes).isTrue();
    }
}
