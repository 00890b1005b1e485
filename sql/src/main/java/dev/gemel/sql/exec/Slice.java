package dev.gemel.sql.exec;

/** Passes on a stretch of its input's rows, or all of them. Threads divide a join so when its first table is too small. */
final class Slice extends Operator {
    private final Operator input;
    private long from;
    private long to = Long.MAX_VALUE;

    /** How many rows the input has given, or -1 if it must be opened. */
    private long position = -1;

    Slice(Operator input) {
        this.input = input;
    }

    /** Until the next {@link #reset}. A stretch that follows the last goes on from there. */
    void confine(long firstRow, long endRow) {
        from = firstRow;
        to = endRow;
    }

    void reset() {
        confine(0, Long.MAX_VALUE);
        position = -1;
    }

    @Override
    void open() {
        if (to == Long.MAX_VALUE || position < 0 || position > from) {
            input.open();
            position = 0;
        }
    }

    @Override
    boolean next() {
        while (position < to && input.next()) {
            if (position++ >= from) {
                return true;
            }
        }
        return false;
    }
}
