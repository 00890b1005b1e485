package dev.gemel.jdbc;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.command.Command;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.command.Rows;
import dev.gemel.sql.command.StoredRows;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs commands and holds what they gave: a result set or an update count for each, and the generated keys. Only the last
 * command's rows stream; earlier ones are read into memory before the next command runs.
 */
abstract class StatementResults extends StatementOptions {
    /** What sqlite-jdbc calls the one column of its generated keys. */
    static final String ROWID_LABEL = "last_insert_rowid()";

    private record Later(@Nullable JdbcResultSet rows, long count) {}

    private @Nullable JdbcResultSet resultSet;
    private long updateCount = -1;
    private @Nullable ArrayDeque<Later> later;
    private @Nullable JdbcResultSet streaming;
    private long totalCount;
    private @Nullable StoredRows keys;
    private volatile @Nullable Command current;

    /** Stops a batch or a text between two commands, each of which forgets a cancel that came before it. */
    private volatile boolean cancelled;

    private boolean closed;

    StatementResults(JdbcConnection connection, int resultSetType) {
        super(connection, resultSetType);
    }

    /** Closes the commands that this statement holds. */
    abstract void closeCommands();

    /** Closes a large command that has nothing more to give. */
    abstract void releaseIfIdle();

    final boolean isStreaming() {
        return streaming != null && !streaming.isClosed();
    }

    /** Lets go of a command that is being closed. */
    final void forget(Command command) {
        if (command.equals(current)) {
            current = null;
        }
    }

    @Override
    final void checkOpen() throws SQLException {
        connection.checkOpen();
        if (closed) {
            throw Errors.misuse("the statement is closed");
        }
    }

    /** Discards all that the last execution gave. */
    final void reset() throws SQLException {
        checkOpen();
        discardResults();
        forgetWarnings();
        if (cancelled) {
            cancelled = false;
        }
        totalCount = 0;
        keys = null;
    }

    /** Runs a command, which starts at {@code offset} in {@code sql}, and adds its result to the others. */
    @CompiledAlone
    final void run(Command command, String sql, int offset) {
        detachRows();
        Rows rows = start(command);
        long count = command.updateCount();
        totalCount += count;
        JdbcResultSet result = null;
        if (rows != null) {
            result = new JdbcResultSet(connection, this, rows, resultSetType, maxRows);
            result.comesFrom(sql, offset, command.end());
            streaming = result;
            count = -1;
        }
        if (resultSet == null && updateCount < 0) {
            resultSet = result;
            updateCount = count;
        } else {
            if (later == null) {
                later = new ArrayDeque<>();
            }
            later.add(new Later(result, count));
        }
        addWarnings(command.warnings());
    }

    /** Gives a count of 0 as the result of a text that is no SQL. */
    final void addCount() {
        updateCount = 0;
    }

    /** Runs a command as one element of a batch, and returns its update count. */
    final long runInBatch(Command command) {
        Rows rows = start(command);
        if (rows != null) {
            rows.close();
        }
        return command.updateCount();
    }

    @SuppressWarnings("ReferenceEquality") // spares the volatile write when a prepared statement runs again
    private @Nullable Rows start(Command command) {
        if (current != command) {
            current = command;
        }
        if (cancelled) {
            throw new SqlException(SqlException.Kind.CANCELLED, "interrupted: the statement was cancelled");
        }
        command.setTimeoutMillis(timeoutSeconds * 1000L);
        return command.execute();
    }

    /** Frees the last command's rows from it, so that it can be closed or another can run. */
    final void detachRows() {
        if (streaming != null) {
            streaming.readIntoMemory();
            streaming = null;
        }
    }

    /** Adds a command's generated keys to those of this execution. */
    final void keepKeys(Command command) {
        Rows taken = command.takeGeneratedKeys();
        if (taken != null) {
            if (keys == null || keys.columns().size() != taken.columns().size()) {
                keys = new StoredRows(taken.columns());
            }
            while (taken.next()) {
                keys.addCopy(taken);
            }
        }
    }

    final boolean hasResultSet() {
        return resultSet != null;
    }

    /** The sum of the update counts; any rows are discarded. */
    final long finishUpdate() {
        discardResults();
        releaseIfIdle();
        updateCount = totalCount;
        return totalCount;
    }

    /** The first result set, passing over update counts. */
    final ResultSet finishQuery() throws SQLException {
        while (resultSet == null && updateCount >= 0) {
            advance();
        }
        if (resultSet == null) {
            throw noRows();
        }
        return resultSet;
    }

    static SQLException noRows() {
        return new SQLException("query does not return results", "02000");
    }

    static int narrow(long count) {
        return (int) Math.min(count, Integer.MAX_VALUE);
    }

    static int[] narrow(long[] counts) {
        int[] narrowed = new int[counts.length];
        for (int i = 0; i < counts.length; i++) {
            narrowed[i] = narrow(counts[i]);
        }
        return narrowed;
    }

    private void advance() {
        if (resultSet != null) {
            resultSet.release();
        }
        Later next = later == null ? null : later.poll();
        resultSet = next == null ? null : next.rows();
        updateCount = next == null ? -1 : next.count();
    }

    private void discardResults() {
        while (resultSet != null || updateCount >= 0) {
            advance();
        }
        streaming = null;
    }

    /** Called when the user closes one of this statement's result sets. */
    final void resultSetClosed() throws SQLException {
        releaseIfIdle();
        if (closeOnCompletion && (resultSet == null || resultSet.isClosed()) && (later == null || later.isEmpty())) {
            close();
        }
    }

    @Override
    public final @Nullable ResultSet getResultSet() throws SQLException {
        checkOpen();
        return resultSet;
    }

    @Override
    public final int getUpdateCount() throws SQLException {
        return narrow(getLargeUpdateCount());
    }

    @Override
    public final long getLargeUpdateCount() throws SQLException {
        checkOpen();
        return updateCount;
    }

    @Override
    public final boolean getMoreResults() throws SQLException {
        connection.lock();
        try {
            checkOpen();
            advance();
            return resultSet != null;
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public final boolean getMoreResults(int currentResult) throws SQLException {
        if (currentResult != CLOSE_CURRENT_RESULT && currentResult != CLOSE_ALL_RESULTS) {
            throw Errors.unsupported("keeping several results of a statement open");
        }
        return getMoreResults();
    }

    @Override
    public final ResultSet getGeneratedKeys() throws SQLException {
        connection.lock();
        try {
            checkOpen();
            Command last = current;
            if (last != null) {
                keepKeys(last);
            }
            StoredRows rows =
                    keys == null ? new StoredRows(List.of(ResultColumn.named(ROWID_LABEL))) : keys.fromStart();
            JdbcResultSet result = new JdbcResultSet(connection, this, rows, ResultSet.TYPE_FORWARD_ONLY, 0);
            if (rows.columns().size() == 1) {
                result.holdsKeys();
            }
            return result;
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public final void cancel() throws SQLException {
        checkOpen();
        cancelled = true;
        Command command = current;
        if (command != null) {
            command.cancel();
        }
    }

    @Override
    @CompiledAlone
    public final void close() throws SQLException {
        connection.lock();
        try {
            if (!isClosed()) {
                closed = true;
                current = null;
                keys = null;
                discardResults();
                closeCommands();
            }
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public final boolean isClosed() {
        return closed || connection.isClosed();
    }
}
