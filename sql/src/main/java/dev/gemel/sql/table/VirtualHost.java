package dev.gemel.sql.table;

import dev.gemel.mergetree.Store;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.function.registry.Functions;
import dev.gemel.sql.value.Value;

/** What a virtual table needs of its connection. */
public interface VirtualHost {
    /** A query that runs as a part of the current statement. */
    interface Query {
        /** Starts over, with these integers as its parameters. */
        void open(long... parameters);

        boolean next();

        Value get(int column);

        /** Ends a run. It can be opened again. */
        void close();
    }

    Store store(SchemaId schema);

    Catalog catalog();

    Functions functions();

    /** It lasts for as long as the catalog stays the same. */
    Query query(String sql);

    /** The operand of {@link Tree#upsert} that adds to each field of a record of integers. */
    byte[] addition(long[] amounts);

    /** Called in every loop that may run long. Now and then it checks whether the statement was cancelled. */
    void step();
}
