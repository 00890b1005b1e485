package dev.gemel.sql.session;

import dev.gemel.mergetree.Transaction;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.Stores;
import java.util.ArrayList;
import java.util.List;

/** A transaction's savepoints, over all stores. A store's savepoint is opened only once the store is written. */
final class Savepoints {
    private record Savepoint(String name, long deferredViolations, int[] levels) {}

    private final SessionState state;
    private final Stores stores;
    private final List<Savepoint> open = new ArrayList<>();

    Savepoints(SessionState state) {
        this.state = state;
        this.stores = state.stores();
    }

    /** Opens them all in a store that has just become a writer. */
    void openIn(SchemaId id, Transaction transaction) {
        for (int i = 0; i < open.size(); i++) {
            open.get(i).levels[id.index()] = transaction.savepoint();
        }
    }

    /** Opens a savepoint, and returns its position. */
    int push(String name) {
        Savepoint savepoint = new Savepoint(name, state.writes().deferredViolations(), new int[SchemaId.COUNT]);
        for (SchemaId id : stores.ids()) {
            Transaction transaction = stores.writer(id);
            if (transaction != null) {
                savepoint.levels[id.index()] = transaction.savepoint();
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
        for (SchemaId id : stores.ids()) {
            Transaction transaction = stores.writer(id);
            if (transaction != null) {
                transaction.releaseSavepoint(open.get(position).levels[id.index()]);
            }
        }
        keep(position);
    }

    void rollbackTo(int position) {
        Savepoint savepoint = open.get(position);
        for (SchemaId id : stores.ids()) {
            Transaction transaction = stores.writer(id);
            if (transaction != null) {
                transaction.rollbackTo(savepoint.levels[id.index()]);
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
