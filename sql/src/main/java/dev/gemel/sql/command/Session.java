package dev.gemel.sql.command;

import dev.gemel.sql.Settings;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.user.UserDefinitions;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * One connection to a database, for one thread at a time. It and its commands and rows report every failure, the
 * store's too, as a {@link SqlException}.
 */
public interface Session extends UserDefinitions, AutoCloseable {
    /**
     * Prepares the first statement at or after {@code offset}. Preparing a text again is cheap, and so is preparing one
     * that differs only in its literals.
     *
     * @return null when only blanks, comments and semicolons are left
     */
    @Nullable
    Command prepare(String text, int offset);

    /** Whether any statement at or after {@code offset} has a result. They need not be ready to be prepared. */
    boolean givesRows(String text, int offset);

    /** Runs every statement of {@code text}, and discards their rows. */
    void execute(String text);

    /**
     * The lock to hold around every use of this session but {@link #cancel}. Background expiry holds it too while it runs
     * this session's Java functions, so that they are never called by two threads at once.
     */
    Lock lock();

    /** The current settings; change them with pragmas. */
    Settings settings();

    /** The schema as this session sees it now. */
    Catalog catalog();

    /**
     * With auto-commit off, a transaction in the session's {@code transaction_mode} begins with the first statement after
     * each commit or rollback, so that an idle session holds no lock. Turning it on commits.
     */
    void setAutoCommit(boolean autoCommit);

    boolean autoCommit();

    /** Whether a transaction is open, however it began, or has failed and not been ended since. */
    boolean inTransaction();

    /** Commits the open transaction, if any. It fails if an error has just rolled one back. */
    void commit();

    /** Rolls back the open transaction, if any. */
    void rollback();

    /** As the statement SAVEPOINT. */
    void savepoint(String name);

    /** As the statement RELEASE. */
    void release(String name);

    /** As the statement ROLLBACK TO. */
    void rollbackTo(String name);

    /** Refuses or allows writes from now on, as {@code PRAGMA query_only} does. It cannot undo {@code read_only=true}. */
    void setReadOnly(boolean readOnly);

    boolean readOnly();

    long lastInsertRowid();

    /** Stops whatever this session is running. Any thread may call this. */
    void cancel();

    /** Closes all rows, rolls back, and releases the database. Harmless when already closed. */
    @Override
    void close();
}
