package dev.gemel.sql.command;

import dev.gemel.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One prepared statement. It is compiled again by itself when the schema changes. */
public interface Command extends AutoCloseable {
    /** The offset in the prepared text at which the next statement may start. */
    int end();

    int parameterCount();

    /** The name of a parameter (from 0) with its prefix, such as {@code :id}; null for a bare {@code ?}. */
    @Nullable
    String parameterName(int index);

    /**
     * Returns the register of a parameter (from 0), to be set at once; do not keep it. Parameters start as NULL and keep
     * their values between executions. Setting one does not disturb open rows.
     */
    Value parameter(int index);

    /** The columns of the result; empty exactly when {@link #execute} returns null. */
    List<ResultColumn> columns();

    /**
     * Closes the rows of the last execution, and runs the statement. A statement that writes has done all its writing
     * (and committed, outside a transaction) when this returns, with or without RETURNING.
     *
     * @return the rows, or null for a statement that has no result
     */
    @Nullable
    Rows execute();

    /** The rows that the last execution inserted, updated or deleted; 0 for other statements. */
    long updateCount();

    /**
     * Makes later executions of an INSERT collect columns of each row that they insert; other statements ignore it.
     *
     * <p>Columns are given by name or by position (from 1); with neither, the key is the rowid, or the primary key of a
     * table without one.
     */
    void collectGeneratedKeys(List<String> names, int[] positions);

    /**
     * Takes the keys collected by all executions since the last call, so a batch gets them all. The rows do not depend on
     * this command or on a snapshot. Unless keys are being collected, this is only the rowid that the last
     * execution inserted last. Null when there is nothing to take.
     */
    @Nullable
    Rows takeGeneratedKeys();

    /**
     * Limits each later execution to this time; 0 for no limit. Waits for the write lock count, and so does the work for
     * each row, but not the caller's own time between rows.
     */
    void setTimeoutMillis(long timeoutMillis);

    /** Stops the execution in progress, if any. Any thread may call this. */
    void cancel();

    /** What compiling the statement warned of, such as a mistyped hint. */
    List<String> warnings();

    /** Closes any open rows and hands the plan back to the session's cache. */
    @Override
    void close();
}
