package dev.gemel.sql.runtime;

import dev.gemel.mergetree.Transaction;

/** The numbers that SQL keeps in a store's properties. Their order is part of the file format. */
public enum Header {
    /** Drawn at random at each change of schema. Unlike a count, it is not repeated after a rollback or restore. */
    SCHEMA_COOKIE,
    SCHEMA_VERSION,
    USER_VERSION,
    APPLICATION_ID;

    public long read(Transaction transaction) {
        return transaction.property(ordinal());
    }

    public void write(Transaction transaction, long value) {
        transaction.setProperty(ordinal(), value);
    }
}
