package dev.gemel.sql.session;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.Transaction;
import dev.gemel.pager.StorageException;
import dev.gemel.sql.Setting;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.Stores;
import dev.gemel.sql.runtime.Switch;
import dev.gemel.sql.syntax.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * SQL's transactions over a session's stores. Outside a transaction each statement is its own. The snapshots of the main
 * and the attached stores are taken together by the first statement that needs any, and are held while a transaction lasts
 * or any rows are open.
 *
 * <p>Whatever a store throws, an {@link Error} too, may leave it half-way, and so rolls the transaction back. The
 * program may not notice. {@link Standing} keeps it from then committing the rest of the transaction by itself.
 */
final class Transactions {
    /** What is left of a transaction that a failure has rolled back. BEGIN and ROLLBACK end every such state. */
    private enum Standing {
        SOUND,
        /** It did not get the lock, and had written nothing. It holds no snapshot, and its next write takes it up again. */
        PAUSED,
        /** The program may believe that it is still open, so writes are refused. */
        LOST,
        /** It is over, and the next statement starts anew. Until then a commit fails. */
        FAILED
    }

    private static final long NOTHING_READ = Long.MIN_VALUE;

    /** The names of the versions that the open transaction has created, whose state is not yet committed. */
    final List<String> newVersions = new ArrayList<>();

    private final SessionState state;
    private final Stores stores;
    private final Store store;
    private final Transaction main;
    private final Savepoints savepoints;
    private final HotOpeners hotOpeners;

    /** The query that took the transaction's snapshot, if a query did. */
    private @Nullable String opener;

    /** Counts transactions, so that a result can tell that it has outlived its own. */
    int serial;

    /** Whether the transaction has taken rows from such a result. The store cannot say if they still hold. */
    boolean readsOldRows;

    private boolean autoCommit = true;
    private boolean begunBySavepoint;
    private boolean readsVersion;
    private boolean hasWritten;
    private Standing standing = Standing.SOUND;

    /** The stamp of the state that a paused transaction has read. It can go on only in that state. */
    private long readStamp = NOTHING_READ;

    /** Whether a rollback has itself failed, so that the stores may still hold its writes. */
    private boolean owesRollback;

    /** The statements that are running, or whose rows are open. */
    private int users;

    Transactions(SessionState state, HotOpeners hotOpeners) {
        this.hotOpeners = hotOpeners;
        this.state = state;
        this.stores = state.stores();
        this.store = stores.main();
        this.main = store.transaction();
        this.savepoints = new Savepoints(state);
        watchWaits(store);
    }

    /** Lets a cancel or a time-out end a wait for a store's write lock. */
    void watchWaits(Store watched) {
        watched.setWaitCheck(this::checkCancelled);
    }

    /** Ends a wait for the write lock. The failure is the store's, since a concurrent transaction is rolled back by it. */
    private void checkCancelled() {
        try {
            state.checkCancelled();
        } catch (SqlException e) {
            throw new StorageException(
                    StorageException.Kind.INTERRUPTED, e.getMessage() + ", while it waited for the write lock", e);
        }
    }

    boolean autoCommit() {
        return autoCommit;
    }

    void setAutoCommit(boolean value) {
        if (value != autoCommit) {
            forgetFailure();
            autoCommit = value;
        }
    }

    /** Whether COMMIT and ROLLBACK have something to answer for. */
    boolean isUnfinished() {
        return state.inTransaction() || standing != Standing.SOUND;
    }

    /** With auto-commit off, begins the transaction that a statement is about to run in. */
    void beforeStatement() {
        if (standing == Standing.FAILED) {
            standing = Standing.SOUND;
        }
        if (!autoCommit && !isUnfinished()) {
            begin(null);
        }
    }

    /** The same for a query that reads nothing stored, which is no reason to take a lock or a snapshot. */
    void beforeConstantQuery() {
        if (state.defaultLocking() == Statement.Locking.DEFERRED && standing == Standing.SOUND) {
            beforeStatement();
        }
    }

    /** Holds a snapshot until the matching {@link #leave}. Returns whether it is a new one, of which nothing was read. */
    boolean enter() {
        return enter(null);
    }

    /** Likewise for a query, which may be what its transaction goes on to write from. */
    boolean enter(@Nullable String query) {
        if (owesRollback) {
            undoWrites();
        }
        boolean fresh = !main.isOpen();
        if (fresh && query != null && state.inTransaction() && !state.isOn(Switch.QUERY_ONLY)) {
            opener = query;
            if (hotOpeners.takesTurn(query)) {
                store.beginInTurn();
            } else {
                store.begin();
            }
        } else if (fresh) {
            store.begin();
        }
        users++;
        try {
            stores.beginAttached();
        } catch (RuntimeException | Error e) {
            leaveUnread(fresh);
            throw e;
        }
        return fresh;
    }

    void leave() {
        if (standing == Standing.PAUSED) {
            noteRead();
        }
        leaveUnread(!state.inTransaction());
    }

    /** Ends an {@link #enter} that only looked at the schema, which does not fix a transaction's snapshot. */
    void leaveUnread(boolean fresh) {
        if (--users == 0 && (fresh || standing != Standing.SOUND)) {
            stores.closeSnapshots();
        }
    }

    private void noteRead() {
        if (readStamp == NOTHING_READ) {
            readStamp = stores.stamp();
        }
    }

    /**
     * Makes the stores writers. Returns whether one was not, and so may have moved to a newer schema.
     *
     * @param fresh whether nothing has been read in the snapshot
     */
    boolean beginWrite(Program.Access access, boolean fresh) {
        if (state.isOn(Switch.QUERY_ONLY) || (readsVersion && access.writes(SchemaId.MAIN))) {
            throw new SqlException(SqlException.Kind.READ_ONLY, "attempt to write a readonly database");
        }
        checkNotLost();
        Transaction locking = main;
        try {
            boolean began = access.writes(SchemaId.MAIN) && upgrade(SchemaId.MAIN, main, fresh);
            for (int i = 2; access.writesAttached() && i < stores.ids().size(); i++) {
                SchemaId id = stores.ids().get(i);
                if (access.writes(id)) {
                    locking = state.transaction(id);
                    began |= upgrade(id, locking, fresh);
                }
            }
            if (standing == Standing.PAUSED) {
                resume();
            }
            // Nobody else writes the temporary store, so its snapshot is never stale.
            SchemaId temp = SchemaId.TEMP;
            return (access.writes(temp) && upgrade(temp, state.transaction(temp), true)) || began;
        } catch (RuntimeException | Error e) {
            notLocked(locking, e, fresh);
            throw e;
        }
    }

    private boolean upgrade(SchemaId id, Transaction transaction, boolean mayMove) {
        if (transaction.isWriter()) {
            return false;
        }
        if (mayMove || readsOldRows) {
            transaction.beginWrite(mayMove);
        } else {
            transaction.upgrade();
        }
        savepoints.openIn(id, transaction);
        return true;
    }

    private void resume() {
        if (readStamp != NOTHING_READ && readStamp != stores.stamp()) {
            throw new StorageException(
                    StorageException.Kind.CONFLICT,
                    "database is locked: another connection has committed since this transaction read; roll back and"
                            + " run it again");
        }
        standing = Standing.SOUND;
        readStamp = NOTHING_READ;
    }

    private void notLocked(Transaction locking, Throwable failure, boolean fresh) {
        StorageException.Kind kind = kindOf(failure);
        if (kind == StorageException.Kind.CONFLICT && opener != null) {
            hotOpeners.conflicted(opener);
        }
        if (!locking.isWriter()
                && (kind == StorageException.Kind.READ_ONLY || kind == StorageException.Kind.INTERRUPTED)) {
            endUnwritten();
        } else if (isContention(failure)
                && autoCommit
                && state.inTransaction()
                && !hasWritten
                && !main.isConcurrent()) {
            standing = Standing.PAUSED;
            if (!fresh) {
                noteRead();
            }
            undoWrites();
        } else {
            abandon(failure);
        }
    }

    private static StorageException.@Nullable Kind kindOf(Throwable failure) {
        Throwable cause = failure instanceof SqlException ? failure.getCause() : failure;
        return cause instanceof StorageException storage ? storage.kind() : null;
    }

    private static boolean isContention(Throwable failure) {
        return kindOf(failure) == StorageException.Kind.BUSY || kindOf(failure) == StorageException.Kind.CONFLICT;
    }

    /** Notes that the open transaction has a statement's writes. */
    void wrote() {
        hasWritten = true;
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
                beginWrite(stores.ids().size() == 2 ? Program.Access.WRITE_MAIN : allWritable(), fresh);
            }
            state.beginTransaction();
        } finally {
            leave();
        }
    }

    /** The main database, and each attached one that can be written. A file that is there twice has but one lock. */
    private Program.Access allWritable() {
        Program.Access access = Program.Access.WRITE_MAIN;
        Set<String> files = new HashSet<>(Set.of(store.name()));
        for (SchemaId id : stores.ids()) {
            if (id.isAttached()
                    && !stores.isPrivate(id)
                    && !stores.isReadOnly(id)
                    && files.add(stores.get(id).name())) {
                access = access.andWrite(id);
            }
        }
        return access;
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
        forgetFailure();
        if (state.inTransaction()) {
            throw misplaced("cannot start a transaction within a transaction");
        }
    }

    /** For a statement that shows that the program has given up a transaction that failed. */
    void forgetFailure() {
        if (standing != Standing.SOUND) {
            rollback();
        }
    }

    private void checkNotLost() {
        if (standing == Standing.LOST) {
            throw misplaced("cannot write - an error has rolled the transaction back; end it with ROLLBACK");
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
        if (standing == Standing.LOST || standing == Standing.FAILED) {
            standing = Standing.FAILED;
            throw misplaced("cannot commit - no transaction is active: an error has rolled it back");
        } else if (state.writes().deferredViolations() > 0) {
            throw new SqlException(SqlException.Kind.FOREIGN_KEY, "FOREIGN KEY constraint failed");
        } else if (owesRollback) {
            undoWrites();
        }
        boolean wroteMain = main.isWriter();
        try {
            main.commit();
        } catch (RuntimeException | Error e) {
            rollback(state.inTransaction() ? Standing.FAILED : Standing.SOUND);
            throw e;
        }
        commitOthers(wroteMain);
        standing = Standing.SOUND;
        end();
    }

    /** Commits the attached stores in their order, and the temporary one last. A failure undoes that one and the rest. */
    private void commitOthers(boolean wroteMain) {
        boolean partial = wroteMain;
        List<SchemaId> ids = stores.ids();
        for (int i = 2; i <= ids.size(); i++) {
            SchemaId id = i < ids.size() ? ids.get(i) : SchemaId.TEMP;
            Transaction writer = stores.writer(id);
            try {
                if (writer != null) {
                    writer.commit();
                    partial = true;
                }
            } catch (RuntimeException | Error e) {
                rollback(state.inTransaction() ? Standing.FAILED : Standing.SOUND);
                if (!partial) {
                    throw e;
                }
                String lost = id.isTemp()
                        ? "TEMP objects"
                        : "the database " + id.name() + ", those attached after it, and TEMP objects";
                throw new SqlException(
                        LocalSession.failure(e) instanceof SqlException known ? known.kind() : SqlException.Kind.IO,
                        "the transaction is committed, but for its changes to " + lost + ": " + e.getMessage(),
                        e);
            }
        }
    }

    void rollback() {
        rollback(Standing.SOUND);
    }

    /** Rolls back as a constraint's or a trigger's ROLLBACK asks. */
    void rollbackOnConflict() {
        rollback(autoCommit ? Standing.SOUND : Standing.FAILED);
    }

    /** Rolls back after a failure that may have left a store half-way. */
    void abandon(Throwable failure) {
        if (!state.inTransaction()) {
            rollback(standing);
        } else if (autoCommit) {
            rollback(Standing.LOST);
        } else if (isContention(failure)) {
            // SQLState 40001 itself tells a JDBC program to start again.
            rollback(hasWritten ? Standing.FAILED : Standing.SOUND);
        } else {
            rollback(hasWritten ? Standing.LOST : Standing.FAILED);
        }
    }

    private void rollback(Standing after) {
        standing = after;
        try {
            undoWrites();
        } finally {
            end();
        }
    }

    private void undoWrites() {
        owesRollback = true;
        // By index, since an iterator would be allocated and the heap may be full.
        List<SchemaId> ids = stores.ids();
        for (int i = 0; i < ids.size(); i++) {
            Store open = stores.ifOpen(ids.get(i));
            if (open != null) {
                open.transaction().rollback();
            }
        }
        owesRollback = false;
    }

    /** Gives up the locks of a statement, outside a transaction, that turned out to have nothing to write. */
    void endUnwritten() {
        if (!state.inTransaction()) {
            rollback(standing);
        }
    }

    private void end() {
        boolean wasOnVersion = readsVersion;
        savepoints.keep(0);
        newVersions.clear();
        begunBySavepoint = false;
        readsVersion = false;
        opener = null;
        serial++;
        readsOldRows = false;
        hasWritten = false;
        readStamp = NOTHING_READ;
        state.endTransaction();
        // Rows that are open on a version must not keep later statements there.
        if (users == 0) {
            stores.closeSnapshots();
        } else if (wasOnVersion) {
            main.close();
            store.begin();
        }
    }

    /** Outside a transaction this begins one, which the savepoint's release commits. */
    void savepoint(String name) {
        if (standing == Standing.PAUSED && begunBySavepoint && savepoints.find(name) == 0) {
            // The program is starting again, and its one RELEASE must commit.
            rollback();
        }
        checkNotLost();
        beforeStatement();
        if (!state.inTransaction()) {
            begin(Statement.Locking.DEFERRED);
            begunBySavepoint = true;
        }
        push(name);
    }

    /** Opens a savepoint in a transaction, and returns its position. */
    int push(String name) {
        try {
            return savepoints.push(name);
        } catch (RuntimeException | Error e) {
            abandon(e);
            throw e;
        }
    }

    int find(String name) {
        int position = savepoints.find(name);
        if (position < 0) {
            throw misplaced("no such savepoint: " + name);
        }
        return position;
    }

    void release(int position) {
        if (position == 0 && begunBySavepoint) {
            commit();
            return;
        }
        try {
            savepoints.release(position);
        } catch (RuntimeException | Error e) {
            abandon(e);
            throw e;
        }
    }

    void rollbackTo(int position) {
        try {
            savepoints.rollbackTo(position);
        } catch (RuntimeException | Error e) {
            abandon(e);
            throw e;
        }
    }
}
