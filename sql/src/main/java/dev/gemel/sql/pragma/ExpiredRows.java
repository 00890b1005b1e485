package dev.gemel.sql.pragma;

import dev.gemel.mergetree.Transaction;
import dev.gemel.pager.StorageException;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.IndexColumn;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.parse.SqlParser;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One pass over the expired rows of a table. One search lists their keys, so the work is linear with or without an index.
 * Each row is then deleted by itself, as DELETE would, and one that a foreign key or a trigger holds is passed over.
 * The caller provides the transactions, and may use another for each call.
 */
public final class ExpiredRows implements AutoCloseable {
    private final SessionState state;
    private final Table table;

    /** The expressions of the table's key, with their collations. */
    private final List<String> key = new ArrayList<>();

    private final String source;
    private final String isExpired;

    /** The time up to which rows have expired, and then the key of one row. */
    private final Value[] parameters;

    private KeyList due = new KeyList();
    private KeyList held = new KeyList();
    private boolean triedAgain;
    private long deleted;
    private @Nullable SqlException refusal;

    public ExpiredRows(SessionState state, Table table, long nowMillis) {
        this.state = state;
        this.table = table;
        source = table.schema().name() + "." + Names.quote(table.name());
        for (IndexColumn term : table.primaryKey()) {
            if (table.withoutRowid() || table.rowidAlias() >= 0) {
                String collation = table.withoutRowid() ? " COLLATE " + Names.quote(term.collation()) : "";
                key.add(Names.quote(table.columns().get(term.column()).name()) + collation);
            }
        }
        for (String rowid : List.of("rowid", "oid", "_rowid_")) {
            if (key.isEmpty() && table.columnIndex(rowid) < 0) {
                key.add(rowid);
            }
        }
        isExpired = isExpired(Objects.requireNonNull(table.options().expireColumn()));
        parameters = Value.array(1 + key.size());
        parameters[0].setLong(nowMillis / 1000 - table.options().expireAfterSeconds());
    }

    /** Numbers and text are separate ranges, so that an index on the column serves both. */
    private String isExpired(String column) {
        String time = Names.quote(column);
        String text = "(" + time + " BETWEEN '' AND x'' AND unixepoch(" + time + ", 'auto') <= ?1)";
        return table.columns().get(table.columnIndex(column)).affinity() == Affinity.TEXT
                ? text
                : "(" + time + " <= ?1 OR " + text + ")";
    }

    /** Names this work among the database's background failures. */
    public static String work(String table) {
        return "expiry of " + table;
    }

    /** Whether a catalog still has the table that this pass is over, as it was. */
    public boolean fits(Catalog catalog) {
        Table now = catalog.schema(table.schema()).table(table.name());
        return now != null && now.treeId() == table.treeId() && now.sql().equals(table.sql());
    }

    private Program compile(Catalog catalog, String sql) {
        return state.engine().compile(catalog, SqlParser.one(sql).statement(), parameters);
    }

    private Program compileSearch(Catalog catalog) {
        // Where columns have taken all names of the rowid, there is one turn for all rows together.
        return compile(
                catalog,
                "SELECT " + (key.isEmpty() ? "1" : String.join(", ", key)) + " FROM " + source + " WHERE " + isExpired
                        + (key.isEmpty() ? " LIMIT 1" : ""));
    }

    private Program compileDelete(Catalog catalog, boolean oneRow) {
        StringBuilder sql = new StringBuilder("DELETE FROM " + source + " WHERE ");
        for (int i = 0; oneRow && i < key.size(); i++) {
            sql.append(key.get(i)).append(" = ?").append(i + 2).append(" AND ");
        }
        // The row may have been renewed since the search. With the plus, that test cannot choose the index.
        return compile(catalog, sql + (oneRow ? "+" : "") + isExpired);
    }

    /** Fails if the session lacks a function or a collation that the pass will need. */
    public void checkCompiles(Catalog catalog) {
        compileSearch(catalog).close();
        compileDelete(catalog, true).close();
    }

    /** Lists the expired rows, and returns whether there are any. It only reads. */
    public boolean search(Catalog catalog) {
        Program search = compileSearch(catalog);
        try {
            RecordWriter record = new RecordWriter();
            for (search.start(); search.next(); ) {
                record.clear();
                for (int i = 0; i < key.size(); i++) {
                    record.add(search.get(i));
                }
                due.add(record);
            }
        } finally {
            search.close();
        }
        return due.size() > 0;
    }

    /** Tries to delete up to so many of the listed rows, and returns whether more are left to try. */
    public boolean deleteSome(Catalog catalog, long rows) {
        Program delete = compileDelete(catalog, true);
        for (long tried = 0; tried < rows && due.size() > 0; tried++) {
            state.step();
            RecordWriter record = due.take(triedAgain, parameters, key.size());
            if (!attempt(delete)) {
                held.add(record);
            }
        }
        if (due.size() == 0 && held.size() > 0 && !triedAgain && refersToItself()) {
            // Rows may be held only by each other. Failing all at once, try the newest first: they are the children.
            triedAgain = true;
            due.close();
            due = held;
            held = new KeyList();
            if (attempt(compileDelete(catalog, false))) {
                due.close();
            }
        }
        return due.size() > 0;
    }

    private boolean refersToItself() {
        return table.foreignKeys().stream().anyMatch(foreign -> Names.same(foreign.parentTable(), table.name()));
    }

    /** Runs a DELETE and returns true, or undoes it if a constraint, a trigger or an expression refuses. */
    private boolean attempt(Program delete) {
        List<Transaction> writers = new ArrayList<>();
        int[] levels = new int[state.stores().ids().size()];
        for (SchemaId id : state.stores().ids()) {
            Transaction writer = state.stores().writer(id);
            if (writer != null) {
                levels[writers.size()] = writer.savepoint();
                writers.add(writer);
            }
        }
        long violations = state.writes().deferredViolations();
        SqlException failure = run(delete);
        if (failure == null && state.writes().deferredViolations() > violations) {
            failure = new SqlException(SqlException.Kind.FOREIGN_KEY, "FOREIGN KEY constraint failed");
        }
        if (failure == null) {
            deleted += delete.updateCount();
        } else {
            refusal = failure;
            state.writes().setDeferredViolations(violations);
        }
        for (int i = 0; i < writers.size(); i++) {
            if (failure != null) {
                writers.get(i).rollbackTo(levels[i]);
            }
            writers.get(i).releaseSavepoint(levels[i]);
        }
        return failure == null;
    }

    /** Returns the refusal, if any. A failure that has nothing to do with the row is thrown. */
    private static @Nullable SqlException run(Program delete) {
        try {
            delete.start();
            return null;
        } catch (SqlException e) {
            if (e.getCause() instanceof StorageException
                    || e.kind() == SqlException.Kind.CANCELLED
                    || e.kind() == SqlException.Kind.TIMEOUT
                    || (delete.failureAction() == ConflictAction.ROLLBACK
                            && !e.kind().isConstraint())) {
                throw e;
            }
            return e;
        } finally {
            delete.close();
        }
    }

    public long deleted() {
        return deleted;
    }

    /** Once no rows are left to try: how many have stayed, and why the last of them did. Null if none has. */
    public @Nullable SqlException refusal() {
        if (refusal == null || held.size() == 0) {
            return null;
        }
        String rows = held.size() == 1 ? "1 expired row of " : held.size() + " expired rows of ";
        return new SqlException(
                refusal.kind(), rows + table.name() + " cannot be deleted: " + refusal.getMessage(), refusal);
    }

    @Override
    public void close() {
        try {
            due.close();
        } finally {
            held.close();
        }
    }
}
