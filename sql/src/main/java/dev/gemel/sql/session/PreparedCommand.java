package dev.gemel.sql.session;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.command.Command;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.command.Rows;
import dev.gemel.sql.command.StoredRows;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.StatementClock;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.value.Value;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs a plan: takes the snapshot and the locks, keeps the plan current, and makes the statement atomic. */
final class PreparedCommand implements Command {
    private static final int NO_SAVEPOINT = -1;

    private final LocalSession session;
    private final SessionState state;
    private final Transactions transactions;
    private final CompiledStatement plan;
    private final int end;
    private final int parameterCount;
    private final StatementClock execution = new StatementClock();
    private final OpenRows rows = new OpenRows();

    /** Parameters that were set while rows were open, and so could not go to the plan's registers yet. */
    private Value @Nullable [] staged;

    private boolean isStaged;
    private boolean rowsOpen;
    private boolean onRow;
    private int openedIn;
    private @Nullable SavedRows saved;
    private boolean holdsSnapshot;
    private boolean closed;
    private long updateCount;
    private @Nullable KeyColumns keyColumns;
    private @Nullable StoredRows keys;
    private boolean hasRowid;
    private long rowid;

    /** With {@code lifted}, the plan's parameters hold the statement's literals and are not the caller's. */
    PreparedCommand(LocalSession session, CompiledStatement plan, int end, boolean lifted) {
        this.session = session;
        this.state = session.state;
        this.transactions = session.transactions;
        this.plan = plan;
        this.end = end;
        this.parameterCount = lifted ? 0 : plan.parameters.length;
        plan.inUse = true;
    }

    @Override
    public int end() {
        return end;
    }

    @Override
    public int parameterCount() {
        return parameterCount;
    }

    @Override
    public @Nullable String parameterName(int index) {
        return plan.parsed.parameterNames().get(Objects.checkIndex(index, parameterCount));
    }

    @Override
    public Value parameter(int index) {
        checkOpen();
        return (rowsOpen || isStaged ? stage() : plan.parameters)[Objects.checkIndex(index, parameterCount)];
    }

    private Value[] stage() {
        if (staged == null) {
            staged = Value.array(parameterCount);
        }
        if (!isStaged) {
            isStaged = true;
            copy(plan.parameters, staged);
        }
        return staged;
    }

    private void copy(Value[] from, Value[] to) {
        for (int i = 0; i < parameterCount; i++) {
            to[i].copy(from[i]);
        }
    }

    @Override
    public List<ResultColumn> columns() {
        return plan.returnsKeys() ? List.of() : plan.program().columns();
    }

    private void checkOpen() {
        if (closed) {
            throw new SqlException(SqlException.Kind.MISUSE, "the statement is closed");
        }
    }

    @Override
    @CompiledAlone
    public @Nullable Rows execute() {
        checkOpen();
        session.checkOpen();
        closeRows();
        if (isStaged) {
            copy(stage(), plan.parameters);
            isStaged = false;
        }
        updateCount = 0;
        hasRowid = false;
        boolean wasBusy = session.busy;
        if (plan.access() != Program.Access.READ) {
            session.checkIdle();
            state.noteWrites();
        }
        plan.beforeRun();
        StatementClock outer = state.resume(execution);
        state.start(execution);
        session.busy = true;
        try {
            return run();
        } catch (RuntimeException | Error e) {
            finish();
            throw LocalSession.failure(e);
        } finally {
            execution.pause();
            session.busy = wasBusy;
            if (wasBusy) {
                state.resume(outer);
            }
        }
    }

    private @Nullable Rows run() {
        if (plan.access() == Program.Access.NONE) {
            plan.program().start();
        } else if (plan.isConstantQuery) {
            transactions.beforeConstantQuery();
            plan.update(session.schemas.catalog(), keyColumns);
            plan.program().start();
        } else {
            startInTransaction();
            session.watchSchema();
        }
        if (columns().isEmpty()) {
            finish();
            return null;
        }
        rowsOpen = true;
        openedIn = transactions.serial;
        onRow = false;
        session.rowsOpened(this);
        return rows;
    }

    @CompiledAlone
    private void startInTransaction() {
        transactions.beforeStatement();
        boolean fresh = transactions.enter(plan.access().writes() ? null : plan.parsed.text());
        holdsSnapshot = true;
        plan.update(session.schemas.refresh(), keyColumns);
        if (plan.access().writes()) {
            lock(fresh);
        }
        if (plan.access().writes()) {
            write(plan.program());
        } else {
            plan.program().start();
        }
    }

    /** Waiting for the write lock can bring a newer schema, under which the statement writes other stores, or none. */
    private void lock(boolean fresh) {
        try {
            while (plan.access().writes() && transactions.beginWrite(plan.access(), fresh)) {
                plan.update(session.schemas.refresh(), keyColumns);
            }
        } catch (RuntimeException | Error e) {
            transactions.endUnwritten();
            // Nothing was read, so another try must not find the snapshot stale.
            holdsSnapshot = false;
            transactions.leaveUnread(fresh || !state.inTransaction());
            throw e;
        }
        if (!plan.access().writes()) {
            transactions.endUnwritten();
        }
    }

    private void write(Program program) {
        boolean alone = !state.inTransaction();
        int savepoint = !alone && program.needsSavepoint() ? transactions.push("") : NO_SAVEPOINT;
        int earlierKeys = keys == null ? 0 : keys.size();
        try {
            try {
                session.saveRowsOf(program.rebuilds());
                program.start();
                updateCount = program.updateCount();
                noteKeys(program);
            } catch (RuntimeException | Error e) {
                undo(program, e, alone, savepoint);
                throw e;
            }
            keep(alone, savepoint);
        } catch (RuntimeException | Error e) {
            updateCount = 0;
            hasRowid = false;
            if (keys != null) {
                keys.truncate(earlierKeys);
            }
            throw e;
        }
    }

    private void keep(boolean alone, int savepoint) {
        transactions.wrote();
        try {
            if (alone) {
                transactions.commit();
            } else if (savepoint != NO_SAVEPOINT) {
                transactions.release(savepoint);
            }
        } catch (RuntimeException | Error e) {
            transactions.abandon(e);
            state.writes().setChanges(0);
            throw e;
        }
    }

    /** The store may be left half-way by a failure that the SQL layer did not raise, so that ends the transaction. */
    private void undo(Program program, Throwable failure, boolean alone, int savepoint) {
        if (!(failure instanceof SqlException known) || failure.getCause() instanceof StorageException) {
            transactions.abandon(failure);
        } else if (program.failureAction() == ConflictAction.FAIL) {
            keep(alone, savepoint);
        } else if (program.failureAction() == ConflictAction.ROLLBACK
                && known.kind().isConstraint()) {
            transactions.rollbackOnConflict();
        } else if (alone || program.failureAction() == ConflictAction.ROLLBACK) {
            transactions.abandon(failure);
        } else if (savepoint != NO_SAVEPOINT) {
            transactions.rollbackTo(savepoint);
            transactions.release(savepoint);
        }
    }

    private void noteKeys(Program program) {
        if (plan.returnsKeys()) {
            if (keys == null || keys.columns().size() != program.columns().size()) {
                keys = new StoredRows(program.columns());
            }
            while (program.next()) {
                keys.addCopy(rows);
            }
        } else if (updateCount > 0 && plan.parsed.statement() instanceof Change.Insert) {
            hasRowid = true;
            rowid = state.writes().lastInsertRowid();
        }
    }

    @CompiledAlone
    private void finish() {
        try {
            plan.afterRun();
            SavedRows unread = saved;
            if (unread != null) {
                saved = null;
                unread.close();
            }
        } finally {
            if (holdsSnapshot) {
                holdsSnapshot = false;
                transactions.leave();
            }
        }
    }

    boolean reads(Table table) {
        return saved == null && plan.program().reads(table);
    }

    /** Reads the rest of the open rows ahead, if they come from this table. */
    void saveRowsOf(Table table) {
        if (reads(table)) {
            saved = new SavedRows(state.engine().context(), columns().size());
            saved.fill(plan.program(), onRow);
            plan.program().close();
        }
    }

    void closeRows() {
        if (rowsOpen) {
            rowsOpen = false;
            session.rowsClosed(this);
            try {
                finish();
            } catch (StorageException e) {
                throw SqlException.of(e);
            }
        }
    }

    @Override
    public long updateCount() {
        return updateCount;
    }

    @Override
    public void collectGeneratedKeys(List<String> names, int[] positions) {
        keyColumns = new KeyColumns(List.copyOf(names), positions.clone());
    }

    @Override
    public @Nullable Rows takeGeneratedKeys() {
        StoredRows taken = keys;
        if (hasRowid) {
            taken = new StoredRows(List.of(ResultColumn.named("last_insert_rowid()")));
            taken.add(rowid);
        }
        keys = null;
        hasRowid = false;
        return taken;
    }

    @Override
    public void setTimeoutMillis(long timeoutMillis) {
        execution.setTimeoutMillis(timeoutMillis);
    }

    @Override
    public void cancel() {
        execution.cancel();
    }

    @Override
    public List<String> warnings() {
        return plan.program().warnings();
    }

    @Override
    @CompiledAlone
    public void close() {
        if (!closed) {
            closed = true;
            closeRows();
            for (Value parameter : plan.parameters) {
                // Also lets go of a large value's bytes.
                parameter.reserve(Value.BLOB, 0);
                parameter.setNull();
            }
            session.release(plan);
        }
    }

    private final class OpenRows implements Rows {
        @Override
        public List<ResultColumn> columns() {
            return plan.program().columns();
        }

        @Override
        @CompiledAlone
        public boolean next() {
            if (!rowsOpen) {
                return false;
            }
            boolean wasBusy = session.busy;
            StatementClock outer = state.resume(execution);
            boolean more = false;
            session.busy = true;
            try {
                execution.proceed();
                state.step();
                more = saved == null ? plan.program().next() : saved.next();
                onRow = more;
                if (more && openedIn != transactions.serial) {
                    transactions.readsOldRows = true;
                }
                return more;
            } catch (RuntimeException | Error e) {
                throw e instanceof StorageException storage && storage.kind() == StorageException.Kind.MISUSE
                        ? new SqlException(
                                SqlException.Kind.NO_SUCH_TABLE,
                                "no such table: a table or index of this result is gone since the query began",
                                e)
                        : LocalSession.failure(e);
            } finally {
                execution.pause();
                session.busy = wasBusy;
                if (wasBusy) {
                    state.resume(outer);
                }
                if (!more) {
                    closeRows();
                }
            }
        }

        @Override
        public Value get(int column) {
            return saved == null ? plan.program().get(column) : saved.get(column);
        }

        @Override
        public void close() {
            closeRows();
        }
    }
}
