package dev.gemel.sql.write;

import dev.gemel.mergetree.Store;
import dev.gemel.sql.bind.Namespace;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.eval.Context;

/** What a statement that writes needs of its connection. */
public interface WriteContext extends Context, Namespace {
    /** The main or the temporary store. It must have been opened with {@link RowOperands}. */
    Store store(SchemaId schemaId);

    WriteState writeState();

    /** Called when a statement has itself changed rows of the main store's {@code sqlite_sequence}. */
    void sequencesEdited(SchemaId schema);
}
