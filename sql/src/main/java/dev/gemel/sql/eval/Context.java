package dev.gemel.sql.eval;

import dev.gemel.pager.io.DataFile;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.function.FunctionContext;
import dev.gemel.sql.table.Storage;

/** What a running statement needs of its connection. */
public interface Context extends FunctionContext, Storage {
    /** Whether the table's transaction is the writer. */
    boolean isWriting(Table table);

    /** Throws if the statement was cancelled or has run out of time. */
    void checkCancelled();

    /** Any thread may call this. */
    DataFile temporaryFile();

    /** How many threads one query may use. */
    int threads();
}
