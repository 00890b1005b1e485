package dev.gemel.jdbc;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.command.Command;
import dev.gemel.sql.command.Session;
import dev.gemel.sql.value.Value;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A prepared statement. If its text has several statements, their parameters are numbered straight through. A statement
 * that cannot be prepared before an earlier one has run is prepared at each execution, and can have no parameters.
 */
final class JdbcPreparedStatement extends ConvertingSetters {
    private static final Command[] NO_COMMANDS = {};

    /** A parameter's larger array is let go when the parameter is set or cleared. */
    private static final int KEPT_BYTES = 1 << 16;

    private final String sql;
    private final @Nullable KeyRequest keys;
    private Command[] commands;

    /** Where the statements that are not in {@link #commands} start; -1 when there are none. */
    private final int rest;

    private final int parameterCount;
    private @Nullable Batch batch;

    JdbcPreparedStatement(JdbcConnection connection, String sql, int resultSetType, @Nullable KeyRequest keys)
            throws SQLException {
        super(connection, resultSetType);
        this.sql = sql;
        this.keys = keys;
        List<Command> prepared = new ArrayList<>(1);
        rest = prepareAll(connection.session(), sql, prepared);
        commands = prepared.toArray(new Command[0]);
        int count = 0;
        for (Command command : commands) {
            count += command.parameterCount();
            addWarnings(command.warnings());
            if (keys != null) {
                keys.applyTo(command);
            }
        }
        parameterCount = count;
        setPoolable(true);
    }

    private static int prepareAll(Session session, String sql, List<Command> prepared) {
        Command command = session.prepare(sql, 0);
        while (command != null) {
            prepared.add(command);
            int offset = command.end();
            try {
                command = session.prepare(sql, offset);
            } catch (SqlException e) {
                if (e.kind() == SqlException.Kind.SYNTAX) {
                    throw e;
                }
                return offset;
            }
        }
        return -1;
    }

    @Override
    String accept(String otherSql) throws SQLException {
        throw Errors.misuse("a prepared statement cannot run other SQL");
    }

    @Override
    void closeCommands() {
        closeLast();
        Command[] open = commands;
        commands = NO_COMMANDS;
        batch = null;
        for (Command command : open) {
            command.close();
        }
    }

    /** Returns the register of a parameter, counted from 1. */
    private Value parameter(int index) throws SQLException {
        checkOpen();
        if (index < 1 || index > parameterCount) {
            throw Errors.badIndex("parameter", index, parameterCount);
        }
        int command = 0;
        int within = index - 1;
        while (within >= commands[command].parameterCount()) {
            within -= commands[command++].parameterCount();
        }
        Value register = commands[command].parameter(within);
        if (register.array().length > KEPT_BYTES) {
            register.reserve(Value.BLOB, 0);
            register.setNull();
        }
        return register;
    }

    @Override
    void bind(int index, @Nullable Object value, @Nullable Calendar calendar) throws SQLException {
        try {
            Binding.set(parameter(index), value, calendar);
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        }
    }

    @Override
    public void setLong(int index, long value) throws SQLException {
        parameter(index).setLong(value);
    }

    @Override
    public void setDouble(int index, double value) throws SQLException {
        parameter(index).setDouble(value);
    }

    @Override
    public void setString(int index, @Nullable String value) throws SQLException {
        bind(index, value, null);
    }

    @Override
    public void setBytes(int index, byte @Nullable [] value) throws SQLException {
        bind(index, value, null);
    }

    @Override
    public void clearParameters() throws SQLException {
        checkOpen();
        for (int i = 1; i <= parameterCount; i++) {
            parameter(i).setNull();
        }
    }

    @Override
    public boolean execute() throws SQLException {
        connection.lock();
        try {
            return runAll(Wanted.ANYTHING);
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public ResultSet executeQuery() throws SQLException {
        connection.lock();
        try {
            runAll(Wanted.ROWS);
            return finishQuery();
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public int executeUpdate() throws SQLException {
        return narrow(executeLargeUpdate());
    }

    @Override
    public long executeLargeUpdate() throws SQLException {
        connection.lock();
        try {
            runAll(Wanted.ANYTHING);
            return finishUpdate();
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    private boolean givesRows() throws SQLException {
        for (Command command : commands) {
            if (!command.columns().isEmpty()) {
                return true;
            }
        }
        return rest >= 0 && connection.session().givesRows(sql, rest);
    }

    private boolean runAll(Wanted wanted) throws SQLException {
        try {
            start();
            if (wanted == Wanted.ROWS && !givesRows()) {
                throw noRows();
            }
            for (Command command : commands) {
                run(command);
            }
            if (rest >= 0) {
                runText(sql, rest, keys, Wanted.ANYTHING);
            }
            return hasResultSet();
        } catch (RuntimeException | VirtualMachineError e) {
            reset();
            throw Errors.translate(e);
        }
    }

    private void start() throws SQLException {
        reset();
        if (keys != null) {
            for (Command command : commands) {
                command.takeGeneratedKeys();
            }
        }
    }

    @Override
    public void addBatch() throws SQLException {
        checkOpen();
        if (batch == null) {
            batch = new Batch();
        }
        try {
            batch.add(commands);
        } catch (OutOfMemoryError e) {
            throw Errors.translate(e);
        }
    }

    @Override
    public void clearBatch() throws SQLException {
        checkOpen();
        if (batch != null) {
            batch.clear();
        }
    }

    @Override
    public long[] executeLargeBatch() throws SQLException {
        connection.lock();
        try {
            start();
            if (batch == null) {
                return new long[0];
            }
            long[] counts = new long[batch.size()];
            int done = 0;
            // One more row, so that the parameters end as the user last set them.
            batch.add(commands);
            try {
                for (; done < counts.length; done++) {
                    batch.load(done, commands);
                    counts[done] = runBatchRow();
                }
            } catch (RuntimeException | VirtualMachineError e) {
                throw Errors.batchFailed(e, Arrays.copyOf(counts, done));
            } finally {
                batch.loadLastAndClear(commands);
            }
            for (Command command : commands) {
                addWarnings(command.warnings());
            }
            return counts;
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    private long runBatchRow() throws SQLException {
        long count = 0;
        for (Command command : commands) {
            count += runInBatch(command);
        }
        if (rest >= 0) {
            reset();
            runText(sql, rest, null, Wanted.ANYTHING);
            count += finishUpdate();
        }
        return count;
    }

    @Override
    public ResultSetMetaData getMetaData() throws SQLException {
        checkOpen();
        return new JdbcResultSetMetaData(commands.length == 0 ? List.of() : commands[0].columns(), null);
    }

    @Override
    public ParameterMetaData getParameterMetaData() throws SQLException {
        checkOpen();
        return new JdbcParameterMetaData(parameterCount);
    }

    @Override
    public String toString() {
        return sql;
    }
}
