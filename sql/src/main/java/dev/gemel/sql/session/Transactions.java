package dev.gemel.sql.session;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.Transaction;
import dev.gemel.sql.Setting;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.Switch;
import dev.gemel.sql.syntax.Statement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * SQL's transactions over the two stores. Outside a transaction each statement is its own. The main store's snapshot is
 * taken by the first statement that needs it, and is held while a transaction lasts or any rows are open.
 */
final class Transactions {
    private static final int NOT_OPENED = -1;

    /** A store's savepoint is opened only once the store is written. */
    private static final class Savepoint {
        final String name;
        final long deferredViolations;
        final int[] levels = {NOT_OPENED, NOT_OPENED};

        Savepoint(String name, long deferredViolations) {
            this.name = name;
            this.deferredViolations = deferredViolations;
        }
    }

    private final SessionState state;
    private final Store store;
    private final Transaction main;
    private final List<Savepoint> savepoints = new ArrayList<>();
    private boolean begunBySavepoint;
    private boolean readsVersion;

    /** The statements that are running, or whose rows are open. */
    private int users;

    Transactions(SessionState state) {
        this.state = state;
        this.store = state.stores().main();
        this.main = store.transaction();
    }

    /** Holds a snapshot until the matching {@link #leave}. Returns whether it is a new one, of which nothing was read. */
    boolean enter() {
        boolean fresh = !main.isOpen();
        if (fresh) {
            store.begin();
        }
        users++;
        return fresh;
    }

    void leave() {
        if (--users == 0 && !state.inTransaction()) {
            main.close();
        }
    }

    /** Ends an {@link #enter} that only looked at the schema, which does not fix a transaction's snapshot. */
    void leaveUnread(boolean fresh) {
        if (--users == 0 && fresh) {
            main.close();
        }
    }

    /** Makes the stores writers. Returns whether one was not, and so may have moved to a newer schema. */
    boolean beginWrite(Program.Access access, boolean mayMove) {
        if (state.isOn(Switch.QUERY_ONLY) || (readsVersion && access.writes(false))) {
            throw new SqlException(SqlException.Kind.READ_ONLY, "attempt to write a readonly database");
        }
        boolean began = access.writes(false) && upgrade(false, mayMove);
        return (access.writes(true) && upgrade(true, true)) || began;
    }

    private boolean upgrade(boolean temp, boolean mayMove) {
        Transaction transaction = temp ? state.transaction(true) : main;
        if (transaction.isWriter()) {
            return false;
        }
        transaction.beginWrite(mayMove);
        for (int i = 0; i < savepoints.size(); i++) {
            savepoints.get(i).levels[temp ? 1 : 0] = transaction.savepoint();
        }
        return true;
    }

    void begin(Statement.@Nullable Locking locking) {
        checkNoTransaction();
        boolean readOnly = state.isOn(Switch.QUERY_ONLY) || state.settings().enabled(Setting.READ_ONLY);
        Statement.Locking mode =
                locking != null ? locking : readOnly ? Statement.Locking.DEFERRED : state.defaultLocking();
        if (mode == Statement.Locking.DEFERRED) {
            state.beginTransaction();
            return;
        }
        boolean fresh = enter();
        try {
            if (mode == Statement.Locking.CONCURRENT) {
                main.beginConcurrent();
            } else {
                beginWrite(Program.Access.WRITE_MAIN, fresh);
            }
            state.beginTransaction();
        } finally {
            leave();
        }
    }

    void beginAsOf(String version) {
        checkNoTransaction();
        checkNoRows("read a version");
        enter();
        try {
            main.readVersion(version);
            readsVersion = true;
            state.beginTransaction();
        } finally {
            leave();
        }
    }

    private void checkNoTransaction() {
        if (state.inTransaction()) {
            throw misplaced("cannot start a transaction within a transaction");
        }
    }

    void checkNoRows(String action) {
        if (users > 0) {
            throw misplaced("cannot " + action + " - SQL statements in progress");
        }
    }

    static SqlException misplaced(String message) {
        return new SqlException(SqlException.Kind.TRANSACTION, message);
    }

    /** A violated foreign key leaves the transaction open, so that it can be mended. Any other failure rolls it back. */
    void commit() {
        if (state.writes().deferredViolations() > 0) {
            throw new SqlException(SqlException.Kind.FOREIGN_KEY, "FOREIGN KEY constraint failed");
        }
        try {
            main.commit();
            Transaction temp = writer(1);
            if (temp != null) {
                temp.commit();
            }
        } catch (RuntimeException e) {
            rollback();
            throw e;
        }
        end();
    }

    void rollback() {
        try {
            for (int which = 0; which < 2; which++) {
                Transaction transaction = writer(which);
                if (transaction != null) {
                    transaction.rollback();
                }
            }
        } finally {
            end();
        }
    }

    /** Gives up the locks of a statement, outside a transaction, that turned out to have nothing to write. */
    void endUnwritten() {
        if (!state.inTransaction()) {
            rollback();
        }
    }

    private void end() {
        savepoints.clear();
        begunBySavepoint = false;
        state.endTransaction();
        // Rows that are open on a version must not keep later statements there.
        if (users == 0 || readsVersion) {
            main.close();
        }
        if (readsVersion && users > 0) {
            store.begin();
        }
        readsVersion = false;
    }

    /** The main (0) or temporary (1) store's transaction, if it is a writer. */
    private @Nullable Transaction writer(int which) {
        Store chosen = which == 0 ? store : state.stores().tempIfOpen();
        return chosen != null && chosen.transaction().isWriter() ? chosen.transaction() : null;
    }

    /** Outside a transaction this begins one, which the savepoint's release commits. */
    void savepoint(String name) {
        if (!state.inTransaction()) {
            begin(Statement.Locking.DEFERRED);
            begunBySavepoint = true;
        }
        push(name);
    }

    /** Opens a savepoint in a transaction, and returns its position. */
    int push(String name) {
        Savepoint savepoint = new Savepoint(name, state.writes().deferredViolations());
        for (int which = 0; which < 2; which++) {
            Transaction transaction = writer(which);
            if (transaction != null) {
                savepoint.levels[which] = transaction.savepoint();
            }
        }
        savepoints.add(savepoint);
        return savepoints.size() - 1;
    }

    int find(String name) {
        for (int i = savepoints.size() - 1; i >= 0; i--) {
            if (Names.same(savepoints.get(i).name, name)) {
                return i;
            }
        }
        throw misplaced("no such savepoint: " + name);
    }

    void release(int position) {
        if (position == 0 && begunBySavepoint) {
            commit();
            return;
        }
        for (int which = 0; which < 2; which++) {
            Transaction transaction = writer(which);
            if (transaction != null) {
                transaction.releaseSavepoint(savepoints.get(position).levels[which]);
            }
        }
        keep(position);
    }

    void rollbackTo(int position) {
        Savepoint savepoint = savepoints.get(position);
        for (int which = 0; which < 2; which++) {
            Transaction transaction = writer(which);
            if (transaction != null) {
                transaction.rollbackTo(savepoint.levels[which]);
            }
        }
        state.writes().setDeferredViolations(savepoint.deferredViolations);
        keep(position + 1);
    }

    private void keep(int count) {
        while (savepoints.size() > count) {
            savepoints.remove(savepoints.size() - 1);
        }
    }
}
