package dev.gemel.jdbc;

import dev.gemel.sql.command.Session;
import dev.gemel.sql.session.LocalSession;
import dev.gemel.sql.user.UserDefinitions;
import java.nio.file.Path;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * A connection. Threads may share it: the session's lock guards it, and so every use of a statement or result
 * set but {@code cancel}. {@code unwrap(UserDefinitions.class)} gives the session, for registering functions.
 */
final class JdbcConnection extends ConnectionDefaults {
    private final String url;
    private final LocalSession session;

    /** Not a monitor, in which a virtual thread that waits for the write lock would pin its carrier. */
    private final Lock lock;

    private volatile boolean closed;
    private int isolation = TRANSACTION_SERIALIZABLE;
    private int savepoints;

    /** The folder of a copy that is this connection's alone, and goes with it. */
    private final @Nullable Path scratch;

    private @Nullable Conversions conversions;

    JdbcConnection(String url, LocalSession session, @Nullable Path scratch) {
        this.url = url;
        this.scratch = scratch;
        this.session = session;
        this.lock = session.lock();
    }

    interface Action {
        void run() throws SQLException;
    }

    interface Question<T extends @Nullable Object> {
        T answer() throws SQLException;
    }

    /** Paths that run for each row or statement call this themselves, and the others use {@link #call} or {@link #run}. */
    void lock() {
        lock.lock();
    }

    void unlock() {
        lock.unlock();
    }

    /** Runs under the lock, and translates what the engine throws. */
    <T extends @Nullable Object> T call(Question<T> question) throws SQLException {
        lock();
        try {
            return question.answer();
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            unlock();
        }
    }

    void run(Action action) throws SQLException {
        call(() -> {
            action.run();
            return true;
        });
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

    LocalSession session() throws SQLException {
        checkOpen();
        return session;
    }

    /** Whether the database's date class is one of sqlite-jdbc's. */
    boolean followsSqliteJdbc() throws SQLException {
        return call(() -> conversions().sqliteJdbc() != null);
    }

    /** The caller holds the lock. */
    Conversions conversions() throws SQLException {
        checkOpen();
        if (conversions == null) {
            conversions = new Conversions(session);
        }
        return conversions;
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

    private PreparedStatement prepare(String sql, int type, @Nullable KeyRequest keys) throws SQLException {
        lock();
        try {
            return new JdbcPreparedStatement(this, Errors.required(sql, "SQL"), type, keys);
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            unlock();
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
    public void setAutoCommit(boolean autoCommit) throws SQLException {
        run(() -> session().setAutoCommit(autoCommit));
    }

    @Override
    public boolean getAutoCommit() throws SQLException {
        lock();
        try {
            return session().autoCommit();
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            unlock();
        }
    }

    @Override
    public void commit() throws SQLException {
        run(() -> transactional().commit());
    }

    @Override
    public void rollback() throws SQLException {
        run(() -> transactional().rollback());
    }

    @Override
    public Savepoint setSavepoint() throws SQLException {
        lock();
        try {
            return set(new JdbcSavepoint(this, ++savepoints, null));
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            unlock();
        }
    }

    @Override
    public Savepoint setSavepoint(String name) throws SQLException {
        lock();
        try {
            return set(new JdbcSavepoint(this, ++savepoints, Errors.required(name, "name")));
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            unlock();
        }
    }

    private Savepoint set(JdbcSavepoint savepoint) throws SQLException {
        transactional().savepoint(savepoint.sqlName());
        return savepoint;
    }

    @Override
    public void rollback(Savepoint savepoint) throws SQLException {
        run(() -> transactional().rollbackTo(nameOf(savepoint)));
    }

    @Override
    public void releaseSavepoint(Savepoint savepoint) throws SQLException {
        run(() -> transactional().release(nameOf(savepoint)));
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
    public void setReadOnly(boolean readOnly) throws SQLException {
        lock();
        try {
            session().setReadOnly(readOnly);
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            unlock();
        }
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        lock();
        try {
            return session().readOnly();
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            unlock();
        }
    }

    /** Every transaction is serializable, which satisfies each level; the one asked for is only reported back. */
    @Override
    public void setTransactionIsolation(int level) throws SQLException {
        lock();
        try {
            checkOpen();
            if (!isIsolationLevel(level)) {
                throw Errors.misuse("no such isolation level: " + level);
            }
            isolation = level;
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            unlock();
        }
    }

    @Override
    public int getTransactionIsolation() throws SQLException {
        lock();
        try {
            checkOpen();
            return isolation;
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        } finally {
            unlock();
        }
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
        run(this::closeSession);
    }

    private void closeSession() {
        lock();
        try {
            closed = true;
            session.close();
        } finally {
            unlock();
            if (scratch != null) {
                Resources.discard(scratch);
            }
        }
    }

    @Override
    public boolean isClosed() {
        return closed;
    }
}
