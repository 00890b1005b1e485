package dev.gemel.sql.exec;

/** One row of no columns. */
final class SingleRow extends Operator {
    private boolean done;

    @Override
    void open() {
        done = false;
    }

    @Override
    boolean next() {
        boolean first = !done;
        done = true;
        return first;
    }
}
