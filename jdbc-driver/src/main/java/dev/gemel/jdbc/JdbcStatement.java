package dev.gemel.jdbc;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.command.Command;
import dev.gemel.sql.session.LocalSession;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that is given its SQL at each execution. A text of several statements runs them all. */
class JdbcStatement extends StatementResults {
    /** The command of a longer text holds too much to be left open while the statement is idle. */
    private static final int KEPT_TEXT_CHARS = 1 << 14;

    private @Nullable List<String> batch;

    /** The last command of the last text; it stays open for its rows and keys. */
    private @Nullable Command last;

    JdbcStatement(JdbcConnection connection, int resultSetType) {
        super(connection, resultSetType);
    }

    /** Checks the SQL that a caller passed. */
    String accept(String sql) throws SQLException {
        return Errors.required(sql, "SQL");
    }

    /** Runs the statements of a text from an offset on. With {@code needsRows}, one that gives none is refused first. */
    @CompiledAlone
    final void runText(String sql, int offset, @Nullable KeyRequest keys, boolean needsRows) throws SQLException {
        LocalSession session = connection.session();
        if (offset == 0 && !needsRows && mayBeFileCommand(sql) && FileCommand.run(session, sql)) {
            addCount();
            return;
        }
        Command next = session.prepare(sql, offset);
        if (next != null) {
            hold(next, keys);
            if (needsRows && next.columns().isEmpty() && !session.givesRows(sql, next.end())) {
                throw noRows();
            }
        }
        for (int start = offset; next != null; ) {
            run(next, sql, start);
            start = next.end();
            next = session.prepare(sql, start);
            if (next != null) {
                hold(next, keys);
            }
        }
    }

    /** A quick test, which spares other statements the loading of {@link FileCommand}. */
    private static boolean mayBeFileCommand(String sql) {
        return sql.length() > 8
                && (sql.regionMatches(true, 0, "backup", 0, 6) || sql.regionMatches(true, 0, "restore", 0, 7));
    }

    private void hold(Command command, @Nullable KeyRequest keys) {
        if (last != null) {
            detachRows();
            if (keys != null) {
                keepKeys(last);
            }
            last.close();
        }
        last = command;
        if (keys != null) {
            keys.applyTo(command);
        }
    }

    @Override
    final void releaseIfIdle() {
        if (last != null && last.end() > KEPT_TEXT_CHARS && !isStreaming()) {
            keepKeys(last);
            closeLast();
        }
    }

    final void closeLast() {
        if (last != null) {
            forget(last);
            last.close();
            last = null;
        }
    }

    @Override
    void closeCommands() {
        batch = null;
        closeLast();
    }

    private boolean execute(String sql, @Nullable KeyRequest keys) throws SQLException {
        connection.lock();
        try {
            runAnew(sql, keys, false);
            return hasResultSet();
        } finally {
            connection.unlock();
        }
    }

    private void runAnew(String sql, @Nullable KeyRequest keys, boolean needsRows) throws SQLException {
        try {
            String accepted = accept(sql);
            reset();
            closeLast();
            runText(accepted, 0, keys, needsRows);
            releaseIfIdle();
        } catch (RuntimeException | VirtualMachineError e) {
            reset();
            closeLast();
            throw Errors.translate(e);
        }
    }

    private long update(String sql, @Nullable KeyRequest keys) throws SQLException {
        connection.lock();
        try {
            runAnew(sql, keys, false);
            return finishUpdate();
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public final ResultSet executeQuery(String sql) throws SQLException {
        connection.lock();
        try {
            runAnew(sql, null, true);
            return finishQuery();
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public final boolean execute(String sql) throws SQLException {
        return execute(sql, (KeyRequest) null);
    }

    @Override
    public final boolean execute(String sql, int generatedKeys) throws SQLException {
        return execute(sql, KeyRequest.of(generatedKeys));
    }

    @Override
    public final boolean execute(String sql, int[] columns) throws SQLException {
        return execute(sql, KeyRequest.of(columns));
    }

    @Override
    public final boolean execute(String sql, String[] columns) throws SQLException {
        return execute(sql, KeyRequest.of(columns));
    }

    @Override
    public final long executeLargeUpdate(String sql) throws SQLException {
        return update(sql, null);
    }

    @Override
    public final long executeLargeUpdate(String sql, int generatedKeys) throws SQLException {
        return update(sql, KeyRequest.of(generatedKeys));
    }

    @Override
    public final long executeLargeUpdate(String sql, int[] columns) throws SQLException {
        return update(sql, KeyRequest.of(columns));
    }

    @Override
    public final long executeLargeUpdate(String sql, String[] columns) throws SQLException {
        return update(sql, KeyRequest.of(columns));
    }

    @Override
    public final int executeUpdate(String sql) throws SQLException {
        return narrow(executeLargeUpdate(sql));
    }

    @Override
    public final int executeUpdate(String sql, int generatedKeys) throws SQLException {
        return narrow(executeLargeUpdate(sql, generatedKeys));
    }

    @Override
    public final int executeUpdate(String sql, int[] columns) throws SQLException {
        return narrow(executeLargeUpdate(sql, columns));
    }

    @Override
    public final int executeUpdate(String sql, String[] columns) throws SQLException {
        return narrow(executeLargeUpdate(sql, columns));
    }

    @Override
    public final void addBatch(String sql) throws SQLException {
        checkOpen();
        String accepted = accept(sql);
        if (batch == null) {
            batch = new ArrayList<>();
        }
        batch.add(accepted);
    }

    @Override
    public void clearBatch() throws SQLException {
        checkOpen();
        batch = null;
    }

    @Override
    public final int[] executeBatch() throws SQLException {
        return narrow(executeLargeBatch());
    }

    @Override
    public long[] executeLargeBatch() throws SQLException {
        connection.lock();
        try {
            List<String> texts = batch == null ? List.of() : batch;
            clearBatch();
            reset();
            closeLast();
            KeyRequest keys = KeyRequest.of(RETURN_GENERATED_KEYS);
            long[] counts = new long[texts.size()];
            int done = 0;
            try {
                for (long before = 0; done < counts.length; done++) {
                    runText(texts.get(done), 0, keys, false);
                    long total = finishUpdate();
                    counts[done] = total - before;
                    before = total;
                }
            } catch (RuntimeException | VirtualMachineError e) {
                throw Errors.batchFailed(e, Arrays.copyOf(counts, done));
            }
            return counts;
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }
}
