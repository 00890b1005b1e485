package dev.gemel.jdbc;

import dev.gemel.sql.Session;
import dev.gemel.sql.user.UserDefinitions;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A connection. Threads may share it: this object's monitor guards the session, and so every use of a statement or result
 * set but {@code cancel}. {@code unwrap(Session.class)} gives the session, for registering functions.
 */
final class JdbcConnection extends ConnectionDefaults {
    private final String url;
    private final Session session;
    private volatile boolean closed;
    private int isolation = TRANSACTION_SERIALIZABLE;
    private int savepoints;

    JdbcConnection(String url, Session session) {
        this.url = url;
        this.session = session;
    }

    static boolean isIsolationLevel(int level) {
        return level == TRANSACTION_READ_UNCOMMITTED
                || level == TRANSACTION_READ_COMMITTED
                || level == TRANSACTION_REPEATABLE_READ
                || level == TRANSACTION_SERIALIZABLE;
    }

    String url() {
        return url;
    }

    Session session() throws SQLException {
        checkOpen();
        return session;
    }

    @Override
    void checkOpen() throws SQLException {
        if (closed) {
            throw Errors.connectionClosed();
        }
    }

    @Override
    public Statement createStatement(int type, int concurrency) throws SQLException {
        checkResultKind(type, concurrency);
        return new JdbcStatement(this, type);
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int type, int concurrency) throws SQLException {
        checkResultKind(type, concurrency);
        return prepare(sql, type, null);
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int generatedKeys) throws SQLException {
        return prepare(sql, ResultSet.TYPE_FORWARD_ONLY, KeyRequest.of(generatedKeys));
    }

    @Override
    public PreparedStatement prepareStatement(String sql, int[] columns) throws SQLException {
        return prepare(sql, ResultSet.TYPE_FORWARD_ONLY, KeyRequest.of(columns));
    }

    @Override
    public PreparedStatement prepareStatement(String sql, String[] columns) throws SQLException {
        return prepare(sql, ResultSet.TYPE_FORWARD_ONLY, KeyRequest.of(columns));
    }

    private synchronized PreparedStatement prepare(String sql, int type, @Nullable KeyRequest keys)
            throws SQLException {
        try {
            return new JdbcPreparedStatement(this, Errors.required(sql, "SQL"), type, keys);
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        }
    }

    private void checkResultKind(int type, int concurrency) throws SQLException {
        checkOpen();
        if (type != ResultSet.TYPE_FORWARD_ONLY && type != ResultSet.TYPE_SCROLL_INSENSITIVE) {
            throw Errors.unsupported("a result set that is neither forward-only nor scroll-insensitive");
        }
        if (concurrency != ResultSet.CONCUR_READ_ONLY) {
            throw UnsupportedUpdates.readOnly();
        }
    }

    @Override
    public synchronized void setAutoCommit(boolean autoCommit) throws SQLException {
        try {
            session().setAutoCommit(autoCommit);
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        }
    }

    @Override
    public synchronized boolean getAutoCommit() throws SQLException {
        return session().autoCommit();
    }

    @Override
    public synchronized void commit() throws SQLException {
        try {
            transactional().commit();
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        }
    }

    @Override
    public synchronized void rollback() throws SQLException {
        try {
            transactional().rollback();
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        }
    }

    @Override
    public synchronized Savepoint setSavepoint() throws SQLException {
        return set(new JdbcSavepoint(this, ++savepoints, null));
    }

    @Override
    public synchronized Savepoint setSavepoint(String name) throws SQLException {
        return set(new JdbcSavepoint(this, ++savepoints, Errors.required(name, "name")));
    }

    private Savepoint set(JdbcSavepoint savepoint) throws SQLException {
        try {
            transactional().savepoint(savepoint.sqlName());
            return savepoint;
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        }
    }

    @Override
    public synchronized void rollback(Savepoint savepoint) throws SQLException {
        try {
            transactional().rollbackTo(nameOf(savepoint));
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        }
    }

    @Override
    public synchronized void releaseSavepoint(Savepoint savepoint) throws SQLException {
        try {
            transactional().release(nameOf(savepoint));
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        }
    }

    private String nameOf(Savepoint savepoint) throws SQLException {
        if (savepoint instanceof JdbcSavepoint own && own.connection().equals(this)) {
            return own.sqlName();
        }
        throw Errors.misuse("the savepoint is not one of this connection's");
    }

    private Session transactional() throws SQLException {
        if (session().autoCommit() && !session.inTransaction()) {
            throw Errors.misuse("database in auto-commit mode");
        }
        return session;
    }

    @Override
    public synchronized void setReadOnly(boolean readOnly) throws SQLException {
        session().setReadOnly(readOnly);
    }

    @Override
    public synchronized boolean isReadOnly() throws SQLException {
        return session().readOnly();
    }

    /** Every transaction is serializable, which satisfies each level; the one asked for is only reported back. */
    @Override
    public synchronized void setTransactionIsolation(int level) throws SQLException {
        checkOpen();
        if (!isIsolationLevel(level)) {
            throw Errors.misuse("no such isolation level: " + level);
        }
        isolation = level;
    }

    @Override
    public synchronized int getTransactionIsolation() throws SQLException {
        checkOpen();
        return isolation;
    }

    @Override
    public DatabaseMetaData getMetaData() throws SQLException {
        checkOpen();
        return new JdbcDatabaseMetaData(this);
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        return type == UserDefinitions.class ? type.cast(session()) : super.unwrap(type);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) throws SQLException {
        return type == UserDefinitions.class || super.isWrapperFor(type);
    }

    @Override
    public void abort(Executor executor) throws SQLException {
        Errors.required(executor, "executor");
        closed = true;
        session.cancel();
        executor.execute(this::closeSession);
    }

    @Override
    public void close() throws SQLException {
        try {
            closeSession();
        } catch (RuntimeException e) {
            throw Errors.translate(e);
        }
    }

    private synchronized void closeSession() {
        closed = true;
        session.close();
    }

    @Override
    public boolean isClosed() {
        return closed;
    }
}
