package dev.gemel.sql.table;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.spill.SpillSpace;

/** What a cursor needs of the execution that it belongs to. */
public interface CursorHost extends SpillSpace {
    /** A new cursor on the table's own tree, or that of one of its indexes. */
    Cursor cursor(Table table, long treeId);

    /** Whether the table's transaction is the writer, so that what its cursors lend may change in place. */
    boolean isWriting(Table table);

    /** The connection's count of changed rows. */
    long totalChanges();

    /** Throws if the statement was cancelled or has run out of time. */
    void checkCancelled();

    /** Declares that a cursor must stay on the statement's own thread. Call it while the cursor is being made. */
    void requireCaller();

    VirtualHost virtualHost();

    /** Changes when the connection has written while the rows were being read. */
    int writeEpoch();
}
