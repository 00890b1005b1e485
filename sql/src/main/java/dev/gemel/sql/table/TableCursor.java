package dev.gemel.sql.table;

import dev.gemel.sql.value.Registers;

/** The rows of one access path in one execution. */
public interface TableCursor {
    /** Starts over, before the first row, with the arguments' present values. */
    void open();

    boolean next();

    /** Supplies the columns of the row that it is on. It is always the same object. */
    Registers.Loader row();

    /** Passes over that many rows, or all that are left, and returns how many it passed. */
    default long skip(long rows) {
        long passed = 0;
        while (passed < rows && next()) {
            passed++;
        }
        return passed;
    }

    /** How many entries it has looked at since it was made. */
    long entriesRead();
}
