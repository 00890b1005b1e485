package dev.gemel.fulltext;

import dev.gemel.sql.value.Value;

/** A cursor over the rows of a full-text table, wherever their values are. */
interface Content {
    /** Moves to a row, and returns whether there is one. */
    boolean seek(long rowid);

    /** Moves to before the rows between two rowids, which are both included. */
    void scan(long low, long high, boolean descending);

    boolean next();

    long rowid();

    /** The bytes stay valid until the cursor moves. */
    void read(int column, Value into);

    void readAll(Value[] into);

    /** Ends a seek or scan. */
    void close();
}
