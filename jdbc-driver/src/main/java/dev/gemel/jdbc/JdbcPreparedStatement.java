package dev.gemel.jdbc;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.command.Command;
import dev.gemel.sql.command.Session;
import dev.gemel.sql.lineage.Lineage;
import dev.gemel.sql.session.Inspection;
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

    /** By command, once a parameter's form has depended on its use. */
    private @Nullable Lineage @Nullable [] lineages;

    JdbcPreparedStatement(JdbcConnection connection, String sql, int resultSetType, @Nullable KeyRequest keys)
            throws SQLException {
        super(connection, resultSetType);
        this.sql = sql;
        this.keys = keys;
        List<Command> prepared = new ArrayList<>(1);
        rest = prepareAll(connection.session(), sql, prepared);
        commands = prepared.toArray(new Command[prepared.size()]);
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
            Value register = parameter(index);
            if (!Binding.setPlain(register, value) && value != null) {
                bindByDatabase(index, register, value, calendar);
            }
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        }
    }

    /** Binds a value whose form depends on the date class. A parameter that cannot be bound keeps its value. */
    private void bindByDatabase(int index, Value register, Object value, @Nullable Calendar calendar)
            throws SQLException {
        connection.lock();
        try {
            Conversions conversions = connection.conversions();
            SqliteJdbcValues imported = conversions.sqliteJdbc();
            Object plain = imported != null ? imported.toPlain(value, calendar) : Binding.toPlain(value, calendar);
            if (imported == null && plain instanceof String) {
                if (value instanceof Number number && trace(index, false)) {
                    plain = number.doubleValue();
                } else if (Moment.isOne(value) && conversions.lackDateClass()) {
                    trace(index, true);
                }
            }
            Binding.setPlain(register, plain);
        } finally {
            connection.unlock();
        }
    }

    /** Looks at what a parameter meets, and returns whether it must be a number. It throws if a date does not fit. */
    private boolean trace(int index, boolean isDate) throws SQLException {
        int command = 0;
        int within = index - 1;
        while (within >= commands[command].parameterCount()) {
            within -= commands[command++].parameterCount();
        }
        if (lineages == null) {
            lineages = new Lineage[commands.length];
        }
        Inspection inspection = connection.conversions().inspection;
        String text = commands.length == 1 ? sql : sql.substring(startOf(command), commands[command].end());
        Lineage lineage = isDate
                ? inspection.checkTextDate(text, lineages[command], within)
                : inspection.lineage(text, lineages[command]);
        lineages[command] = lineage;
        return lineage.needsNumber(within);
    }

    private int startOf(int command) {
        return command == 0 ? 0 : commands[command - 1].end();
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
            return runAll(false);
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
            runAll(true);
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
            runAll(false);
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

    private boolean runAll(boolean needsRows) throws SQLException {
        try {
            start();
            if (needsRows && !givesRows()) {
                throw noRows();
            }
            for (int i = 0; i < commands.length; i++) {
                run(commands[i], sql, startOf(i));
            }
            if (rest >= 0) {
                runText(sql, rest, keys, false);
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
            runText(sql, rest, null, false);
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
