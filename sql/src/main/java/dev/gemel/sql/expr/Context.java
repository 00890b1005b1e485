package dev.gemel.sql.expr;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.function.FunctionContext;
import dev.gemel.sql.function.Functions;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.spill.SpillSpace;
import org.jspecify.annotations.Nullable;

/** What a compiled statement needs of its connection. */
public interface Context extends FunctionContext, SpillSpace {

    Functions functions();

    /** A table of the connection's own, such as {@code gemel_trees} or {@code pragma_table_info}, or null. */
    @Nullable
    TableFunction systemTable(String name);

    /** A new cursor on a tree of the main or the temporary store. */
    Cursor cursor(boolean temp, long treeId);

    /** A cursor for planning: a concurrent transaction does not count what it shows as read. */
    Cursor peekingCursor(Table table);

    /** A guess at a table's size, for planning. */
    long estimateRows(Table table);

    /** Whether that store's transaction is the writer, so that what its cursors lend may change in place. */
    boolean isWriting(boolean temp);

    /** Throws if the statement was cancelled or has run out of time. */
    void checkCancelled();
}
