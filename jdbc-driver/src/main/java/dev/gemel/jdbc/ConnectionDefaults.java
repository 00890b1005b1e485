package dev.gemel.jdbc;

import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLClientInfoException;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.SQLXML;
import java.sql.Statement;
import java.sql.Struct;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The parts of a connection that do not reach the database: overloads, remembered properties, and what is refused. */
abstract class ConnectionDefaults extends Unwrappable implements Connection {
    private final Properties clientInfo = new Properties();
    private volatile int networkTimeoutMillis;

    private volatile @Nullable SQLWarning warnings;

    abstract void checkOpen() throws SQLException;

    /** For what opening has to say, before any other thread has the connection. */
    final void warn(String message) {
        warnings = Errors.chain(warnings, message);
    }

    @Override
    public final Statement createStatement() throws SQLException {
        return createStatement(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY);
    }

    @Override
    public final Statement createStatement(int type, int concurrency, int holdability) throws SQLException {
        setHoldability(holdability);
        return createStatement(type, concurrency);
    }

    @Override
    public final PreparedStatement prepareStatement(String sql) throws SQLException {
        return prepareStatement(sql, ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_READ_ONLY);
    }

    @Override
    public final PreparedStatement prepareStatement(String sql, int type, int concurrency, int holdability)
            throws SQLException {
        setHoldability(holdability);
        return prepareStatement(sql, type, concurrency);
    }

    @Override
    public final CallableStatement prepareCall(String sql) throws SQLException {
        throw Errors.unsupported("calling a stored procedure");
    }

    @Override
    public final CallableStatement prepareCall(String sql, int type, int concurrency) throws SQLException {
        return prepareCall(sql);
    }

    @Override
    public final CallableStatement prepareCall(String sql, int type, int concurrency, int holdability)
            throws SQLException {
        return prepareCall(sql);
    }

    @Override
    public final String nativeSQL(String sql) throws SQLException {
        checkOpen();
        return sql;
    }

    /** Result sets always stay open across a commit, which also serves callers who do not need that. */
    @Override
    public final void setHoldability(int holdability) throws SQLException {
        checkOpen();
        if (holdability != ResultSet.HOLD_CURSORS_OVER_COMMIT && holdability != ResultSet.CLOSE_CURSORS_AT_COMMIT) {
            throw Errors.misuse("no such holdability: " + holdability);
        }
    }

    @Override
    public final int getHoldability() throws SQLException {
        checkOpen();
        return ResultSet.HOLD_CURSORS_OVER_COMMIT;
    }

    @Override
    public final void setCatalog(String catalog) throws SQLException {
        checkOpen();
    }

    @Override
    public final @Nullable String getCatalog() throws SQLException {
        checkOpen();
        return null;
    }

    @Override
    public final void setSchema(String schema) throws SQLException {
        checkOpen();
    }

    @Override
    public final @Nullable String getSchema() throws SQLException {
        checkOpen();
        return null;
    }

    @Override
    public final @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return warnings;
    }

    @Override
    public final void clearWarnings() throws SQLException {
        checkOpen();
        warnings = null;
    }

    @Override
    public final Map<String, Class<?>> getTypeMap() throws SQLException {
        checkOpen();
        return new HashMap<>();
    }

    @Override
    public final void setTypeMap(Map<String, Class<?>> types) throws SQLException {
        if (!Errors.required(types, "type map").isEmpty()) {
            throw Errors.unsupported("a type map");
        }
    }

    @Override
    public final Blob createBlob() throws SQLException {
        checkOpen();
        return new MemoryBlob(new byte[0]);
    }

    @Override
    public final Clob createClob() throws SQLException {
        return createNClob();
    }

    @Override
    public final NClob createNClob() throws SQLException {
        checkOpen();
        return new MemoryClob("");
    }

    @Override
    public final SQLXML createSQLXML() throws SQLException {
        throw Errors.unsupported("the type SQLXML");
    }

    @Override
    public final Array createArrayOf(String typeName, Object[] elements) throws SQLException {
        throw Errors.unsupported("the type Array");
    }

    @Override
    public final Struct createStruct(String typeName, Object[] attributes) throws SQLException {
        throw Errors.unsupported("the type Struct");
    }

    @Override
    public final boolean isValid(int timeoutSeconds) throws SQLException {
        Errors.notNegative(timeoutSeconds, "timeout");
        return !isClosed();
    }

    @Override
    public final void setClientInfo(String name, @Nullable String value) throws SQLClientInfoException {
        if (name == null) {
            throw new SQLClientInfoException("the name must not be null", Map.of());
        } else if (value == null) {
            clientInfo.remove(name);
        } else {
            clientInfo.setProperty(name, value);
        }
    }

    @Override
    public final void setClientInfo(@Nullable Properties properties) {
        clientInfo.clear();
        if (properties != null) {
            clientInfo.putAll(properties);
        }
    }

    @Override
    public final @Nullable String getClientInfo(String name) throws SQLException {
        return getClientInfo().getProperty(Errors.required(name, "name"));
    }

    @Override
    public final Properties getClientInfo() throws SQLException {
        checkOpen();
        return (Properties) clientInfo.clone();
    }

    @Override
    public final void setNetworkTimeout(Executor executor, int milliseconds) throws SQLException {
        checkOpen();
        Errors.notNegative(milliseconds, "timeout");
        networkTimeoutMillis = milliseconds;
    }

    @Override
    public final int getNetworkTimeout() throws SQLException {
        checkOpen();
        return networkTimeoutMillis;
    }
}
