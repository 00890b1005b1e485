package dev.gemel.sql.window;

import dev.gemel.sql.syntax.Window.Exclude;

/** The rows that a call sees from the current row. */
final class Frame {
    private final FrameEdge startEdge;
    private final FrameEdge endEdge;
    private final Exclude exclude;

    int start;
    int end;
    private int current;
    private int excludedFrom;
    private int excludedTo;

    Frame(FrameEdge start, FrameEdge end, Exclude exclude) {
        this.startEdge = start;
        this.endEdge = end;
        this.exclude = exclude;
    }

    void startPartition() {
        startEdge.startPartition();
        endEdge.startPartition();
    }

    void moveTo(Partition partition, int row, int group) {
        start = startEdge.find(partition, row, group);
        end = Math.max(start, endEdge.find(partition, row, group));
        current = row;
        if (hasHoles()) {
            excludedFrom = exclude == Exclude.CURRENT_ROW ? row : partition.groupStart(group);
            excludedTo = exclude == Exclude.CURRENT_ROW ? row + 1 : partition.groupStart(group + 1L);
        }
    }

    boolean hasHoles() {
        return exclude != Exclude.NO_OTHERS;
    }

    /** For a row from the start up to the end. */
    boolean includes(int row) {
        return !hasHoles() || row < excludedFrom || row >= excludedTo || (exclude == Exclude.TIES && row == current);
    }

    /** The {@code n}th row, from 1, or with -1 the last; -1 if there is none. */
    int nth(long n) {
        if (!hasHoles()) {
            return n < 0 ? (end > start ? end - 1 : -1) : n <= end - start ? (int) (start + n - 1) : -1;
        }
        long left = Math.abs(n);
        for (int i = 0; i < end - start; i++) {
            int row = n < 0 ? end - 1 - i : start + i;
            if (includes(row) && --left == 0) {
                return row;
            }
        }
        return -1;
    }
}
