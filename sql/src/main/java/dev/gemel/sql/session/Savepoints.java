package dev.gemel.sql.session;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.Transaction;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.runtime.SessionState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A transaction's savepoints, over both stores. A store's savepoint is opened only once the store is written. */
final class Savepoints {
    static final int MAIN = 0;
    static final int TEMP = 1;

    private record Savepoint(String name, long deferredViolations, int[] levels) {}

    private final SessionState state;
    private final List<Savepoint> open = new ArrayList<>();

    Savepoints(SessionState state) {
        this.state = state;
    }

    /** The transaction of the {@link #MAIN} or {@link #TEMP} store, if it is a writer. */
    @Nullable
    Transaction writer(int which) {
        Store store = which == MAIN ? state.stores().main() : state.stores().tempIfOpen();
        return store != null && store.transaction().isWriter() ? store.transaction() : null;
    }

    /** Opens them all in a store that has just become a writer. */
    void openIn(int which, Transaction transaction) {
        for (int i = 0; i < open.size(); i++) {
            open.get(i).levels[which] = transaction.savepoint();
        }
    }

    /** Opens a savepoint, and returns its position. */
    int push(String name) {
        Savepoint savepoint = new Savepoint(name, state.writes().deferredViolations(), new int[2]);
        for (int which = MAIN; which <= TEMP; which++) {
            Transaction transaction = writer(which);
            if (transaction != null) {
                savepoint.levels[which] = transaction.savepoint();
            }
        }
        open.add(savepoint);
        return open.size() - 1;
    }

    /** The position of the innermost one of this name, or -1. */
    int find(String name) {
        int position = open.size() - 1;
        while (position >= 0 && !Names.same(open.get(position).name, name)) {
            position--;
        }
        return position;
    }

    void release(int position) {
        for (int which = MAIN; which <= TEMP; which++) {
            Transaction transaction = writer(which);
            if (transaction != null) {
                transaction.releaseSavepoint(open.get(position).levels[which]);
            }
        }
        keep(position);
    }

    void rollbackTo(int position) {
        Savepoint savepoint = open.get(position);
        for (int which = MAIN; which <= TEMP; which++) {
            Transaction transaction = writer(which);
            if (transaction != null) {
                transaction.rollbackTo(savepoint.levels[which]);
            }
        }
        state.writes().setDeferredViolations(savepoint.deferredViolations);
        keep(position + 1);
    }

    /** Forgets all but the outermost ones. */
    void keep(int count) {
        while (open.size() > count) {
            open.remove(open.size() - 1);
        }
    }
}
