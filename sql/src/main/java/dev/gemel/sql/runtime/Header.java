package dev.gemel.sql.runtime;

import dev.gemel.mergetree.Transaction;
import java.util.concurrent.ThreadLocalRandom;

/** The numbers that SQL keeps in a store's properties. Their order is part of the file format. */
public enum Header {
    /** Drawn at random at each change of schema. Unlike a count, it is not repeated after a rollback or restore. */
    SCHEMA_COOKIE,
    SCHEMA_VERSION,
    USER_VERSION,
    APPLICATION_ID,
    /**
     * Drawn at random when rows of {@code sqlite_sequence} are changed other than by inserts into their tables. A
     * concurrent insert raises its row without reading it, but like all concurrent transactions it depends on this.
     * Edits of {@code sqlite_stat1} draw it too, so that the shared catalog reads its statistics again.
     */
    SEQUENCE_COOKIE,
    /** The date class and precision; see {@link StoredDates}. */
    DATES,
    /** The id of the tree that holds {@code date_string_format}, or 0 for the default. */
    DATE_FORMAT_TREE;

    public void redraw(Transaction transaction) {
        write(transaction, ThreadLocalRandom.current().nextLong());
    }

    public long read(Transaction transaction) {
        return transaction.property(ordinal());
    }

    public void write(Transaction transaction, long value) {
        transaction.setProperty(ordinal(), value);
    }
}
