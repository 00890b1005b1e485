package dev.gemel.sql.window;

import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.function.Aggregate;
import dev.gemel.sql.spill.Holder;
import dev.gemel.sql.value.Value;

/** An aggregate over a window. Rows enter and leave it as the frame moves; a frame with holes starts over each time. */
final class SlidingAggregate extends WindowFunction implements Holder {
    private final Execution execution;
    private final Aggregate function;
    private final Value[] arguments;
    private final boolean filtered;
    private final Value passes = new Value();

    /** The rows that the function has now. */
    private int from;

    private int to;
    private boolean held;

    /** The inputs are the arguments, and then the filter if there is one. */
    SlidingAggregate(
            Execution execution, Aggregate function, Frame frame, int firstField, int arguments, boolean filtered) {
        super(frame, firstField);
        this.execution = execution;
        this.function = function;
        this.arguments = Value.array(arguments);
        this.filtered = filtered;
    }

    @Override
    public void startPartition() {
        super.startPartition();
        if (!held) {
            held = true;
            execution.hold(this);
        }
        restartAt(0);
    }

    private void restartAt(int row) {
        function.start(0);
        from = row;
        to = row;
    }

    @Override
    public void compute(Partition partition, int row, int group, Value into) {
        frame.moveTo(partition, row, group);
        boolean loses = frame.start > from;
        if (frame.hasHoles() || frame.start < from || frame.end < to || (loses && !function.hasInverse())) {
            restartAt(frame.start);
        }
        for (; from < frame.start; from++) {
            // As in SQLite, a row that no frame holds passes through too: a real among them makes each later sum a
            // real.
            boolean skipped = from == to;
            to += skipped ? 1 : 0;
            if (load(partition, from)) {
                if (skipped) {
                    function.step(0, arguments);
                }
                function.inverse(0, arguments);
            }
        }
        for (; to < frame.end; to++) {
            execution.step();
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

    @Override
    public void clear() {
        held = false;
        function.clear();
    }
}
