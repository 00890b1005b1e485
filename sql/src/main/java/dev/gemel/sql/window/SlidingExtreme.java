package dev.gemel.sql.window;

import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.logical.WindowCall;
import dev.gemel.sql.spill.IntList;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;

/** Min or max over a sliding frame, in constant time a row: it keeps only the rows that no later one matches or beats. */
final class SlidingExtreme extends WindowFunction {
    /** 1 for max, -1 for min. */
    private final int direction;

    private final Collation collation;
    private final boolean filtered;
    private final Execution execution;
    private final Value value = new Value();
    private final Value other = new Value();

    /** The rows from {@link #head} up to {@link #tail} are the candidates, the best first. */
    private final IntList candidates;

    private int head;
    private int tail;

    /** The frame that the candidates are of. */
    private int from;

    private int to;

    SlidingExtreme(WindowCall call, Frame frame, int firstField, Execution execution) {
        super(frame, firstField);
        this.direction = call.name().equals("max") ? 1 : -1;
        this.collation = call.collation();
        this.filtered = call.filtered();
        this.execution = execution;
        this.candidates = new IntList(execution);
    }

    @Override
    public void startPartition() {
        super.startPartition();
        restartAt(0);
    }

    private void restartAt(int row) {
        head = 0;
        tail = 0;
        to = row;
    }

    @Override
    public void compute(Partition partition, int row, int group, Value into) {
        frame.moveTo(partition, row, group);
        if (frame.start < from || frame.end < to || frame.start > to) {
            restartAt(frame.start);
        }
        from = frame.start;
        for (; to < frame.end; to++) {
            execution.step();
            if ((!filtered || partition.field(to, firstField + 1, value).isTrue())
                    && !partition.field(to, firstField, value).isNull()) {
                admit(partition);
            }
        }
        while (head < tail && candidates.get(head) < from) {
            head++;
        }
        into.set(head == tail ? into.setNull() : partition.field(candidates.get(head), firstField, into));
    }

    private void admit(Partition partition) {
        while (head < tail
                && direction * value.compare(partition.field(candidates.get(tail - 1), firstField, other), collation)
                        >= 0) {
            tail--;
        }
        if (head == tail) {
            head = 0;
            tail = 0;
        }
        candidates.set(tail++, to);
    }
}
