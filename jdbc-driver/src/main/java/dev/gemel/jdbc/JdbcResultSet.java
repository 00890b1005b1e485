package dev.gemel.jdbc;

import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.command.Rows;
import dev.gemel.sql.value.Value;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLWarning;
import java.util.Calendar;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A result set: the getters that read a value directly. */
final class JdbcResultSet extends ResultCursor {
    private boolean wasNull;
    private @Nullable Map<String, Integer> positions;

    // Asked for when a getter's answer first depends on it.
    private boolean knowsDateClass;
    private @Nullable SqliteJdbcValues sqliteJdbc;

    private boolean holdsKeys;

    JdbcResultSet(JdbcConnection connection, @Nullable StatementResults statement, Rows rows, int type, long maxRows) {
        super(connection, statement, rows, type, maxRows);
    }

    /** Makes the one column answer to the label that sqlite-jdbc gives it, as well as to its own. */
    void holdsKeys() {
        holdsKeys = true;
    }

    /** Null unless values are read as that driver reads them. The caller holds the lock. */
    private @Nullable SqliteJdbcValues sqliteJdbc() throws SQLException {
        if (!knowsDateClass) {
            sqliteJdbc = connection.conversions().sqliteJdbc();
            knowsDateClass = true;
        }
        return sqliteJdbc;
    }

    @Override
    long outOfRange(long number) throws SQLException {
        if (!connection.followsSqliteJdbc()) {
            throw Errors.outOfRange(Long.toString(number));
        }
        return number;
    }

    /** A column, from 1, of the current or first row as {@code getObject} gives it; null when there is no such row. */
    @Nullable
    Object sampleObject(int column) throws SQLException {
        connection.lock();
        try {
            Value value = sample(column);
            return value == null ? null : toObject(value, column);
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    private @Nullable Object toObject(Value value, int column) throws SQLException {
        if (value.type() != Value.INTEGER) {
            return value.toObject();
        }
        long number = value.integer();
        if (number != (int) number
                || (DeclaredType.isBigint(columns.get(column - 1).declaredType()) && sqliteJdbc() == null)) {
            return number;
        }
        return (int) number;
    }

    private Value read(int column) throws SQLException {
        try {
            Value value = value(column);
            wasNull = value.isNull();
            return value;
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        }
    }

    @Override
    public boolean wasNull() throws SQLException {
        checkOpen();
        return wasNull;
    }

    @Override
    public long getLong(int column) throws SQLException {
        Value number = number(column);
        if (number != null && number.type() == Value.INTEGER) {
            wasNull = false;
            return number.integer();
        }
        connection.lock();
        try {
            Value value = read(column);
            return Reading.fitsLong(value) || sqliteJdbc() != null ? value.asLong() : Reading.toLong(value);
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public double getDouble(int column) throws SQLException {
        Value number = number(column);
        if (number != null) {
            wasNull = false;
            return number.asDouble();
        }
        connection.lock();
        try {
            return read(column).asDouble();
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public boolean getBoolean(int column) throws SQLException {
        connection.lock();
        try {
            Value value = read(column);
            boolean truth = Reading.toBoolean(value);
            boolean theirs = SqliteJdbcValues.toBoolean(value);
            return (truth != theirs && sqliteJdbc() != null) ? theirs : truth;
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public @Nullable String getString(int column) throws SQLException {
        connection.lock();
        try {
            Value value = read(column);
            return wasNull ? null : value.asString();
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public byte @Nullable [] getBytes(int column) throws SQLException {
        connection.lock();
        try {
            Value value = read(column);
            return wasNull ? null : value.asBytes();
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public @Nullable Object getObject(int column) throws SQLException {
        connection.lock();
        try {
            return toObject(read(column), column);
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public <T> @Nullable T getObject(int column, Class<T> type) throws SQLException {
        return type == Object.class
                ? type.cast(getObject(column))
                : convert(column, Errors.required(type, "type"), null);
    }

    @Override
    <T> @Nullable T convert(int column, Class<T> type, @Nullable Calendar calendar) throws SQLException {
        connection.lock();
        try {
            Value value = read(column);
            return Reading.to(type, value, calendar, sqliteJdbc());
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public int findColumn(String label) throws SQLException {
        connection.lock();
        try {
            checkOpen();
            if (positions == null) {
                positions = new HashMap<>();
            }
            Integer known = positions.get(Errors.required(label, "label"));
            if (known != null) {
                return known;
            }
            for (int i = 0; i < columns.size(); i++) {
                if (columns.get(i).label().equalsIgnoreCase(label)) {
                    positions.put(label, i + 1);
                    return i + 1;
                }
            }
            if (holdsKeys && label.equalsIgnoreCase(StatementResults.ROWID_LABEL)) {
                return 1;
            }
            throw new SQLSyntaxErrorException("no such column: '" + label + "'", "42S22", 1);
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            connection.unlock();
        }
    }

    @Override
    public ResultSetMetaData getMetaData() throws SQLException {
        checkOpen();
        if (holdsKeys && connection.followsSqliteJdbc()) {
            ResultColumn key = columns.get(0);
            return new JdbcResultSetMetaData(
                    List.of(new ResultColumn(
                            StatementResults.ROWID_LABEL, key.declaredType(), key.table(), key.column())),
                    this);
        }
        return new JdbcResultSetMetaData(columns, this);
    }

    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return null;
    }

    @Override
    public void clearWarnings() throws SQLException {
        checkOpen();
    }
}
