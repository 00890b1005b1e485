package dev.gemel.sql.exec;

/** A node of a plan in one execution. Moving it moves the registers of its sources. It can be opened again at any point. */
abstract class Operator {
    abstract void open();

    abstract boolean next();

    /** After {@link #open}, promises that at most so many rows will be read. */
    void limit(long rows) {}

    /** Passes over that many rows, or all that are left, and returns how many it passed. */
    long skip(long rows) {
        long passed = 0;
        while (passed < rows && next()) {
            passed++;
        }
        return passed;
    }

    /** Does now what it would do when it is first opened, if that does not depend on the rows around it. */
    void prepare() {}

    /** Whether it is known to have no rows whatever the rows around it are. */
    boolean isAlwaysEmpty() {
        return false;
    }

    /** Drops what it has kept of rows that depend on an outer query's row. */
    void invalidate() {}

    /** How many entries of trees it has looked at itself. */
    long entriesRead() {
        return 0;
    }
}
