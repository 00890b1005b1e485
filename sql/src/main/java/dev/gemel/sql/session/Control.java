package dev.gemel.sql.session;

import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.Version;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.command.StoredRows;
import dev.gemel.sql.runtime.Header;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.Switch;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.value.Value;
import java.nio.file.InvalidPathException;
import java.util.Collections;
import java.util.List;

/** The statements that control transactions and versions, and VACUUM. */
final class Control extends Program {
    private final SessionState state;
    private final Transactions transactions;
    private final Statement statement;
    private final Value[] parameters;

    Control(SessionState state, Transactions transactions, Statement statement, Value[] parameters) {
        this.state = state;
        this.transactions = transactions;
        this.statement = statement;
        this.parameters = parameters;
    }

    static boolean handles(Statement statement) {
        return statement instanceof Statement.Begin
                || statement instanceof Statement.Commit
                || statement instanceof Statement.Rollback
                || statement instanceof Statement.Savepoint
                || statement instanceof Statement.Release
                || statement instanceof Statement.Version
                || statement instanceof Statement.Vacuum;
    }

    @Override
    public Access access() {
        return statement instanceof Statement.Version ? Access.WRITE_MAIN : Access.NONE;
    }

    /** A failure here is the store's, and so undoes the transaction in any case. */
    @Override
    public boolean needsSavepoint() {
        return false;
    }

    @Override
    public void start() {
        if (statement instanceof Statement.Begin begin) {
            if (begin.version() == null) {
                transactions.begin(begin.locking());
            } else {
                transactions.beginAsOf(text(begin.version(), "version name"));
            }
        } else if (statement instanceof Statement.Commit) {
            checkInTransaction("commit");
            transactions.commit();
        } else if (statement instanceof Statement.Rollback rollback) {
            if (rollback.savepoint() == null) {
                checkInTransaction("rollback");
                transactions.rollback();
            } else {
                transactions.rollbackTo(transactions.find(rollback.savepoint().text()));
            }
        } else if (statement instanceof Statement.Savepoint savepoint) {
            transactions.savepoint(savepoint.name().text());
        } else if (statement instanceof Statement.Release release) {
            transactions.release(transactions.find(release.name().text()));
        } else if (statement instanceof Statement.Version version) {
            version(version.action(), text(version.name(), "version name"));
        } else {
            vacuum((Statement.Vacuum) statement);
        }
    }

    private void checkInTransaction(String action) {
        if (!transactions.isUnfinished()) {
            throw Transactions.misplaced("cannot " + action + " - no transaction is active");
        }
    }

    /** The name is checked here, so that a wrong one fails only the statement. */
    private void version(Statement.VersionAction action, String name) {
        Transaction transaction = state.transaction(SchemaId.MAIN);
        boolean exists = false;
        for (Version version : transaction.versions()) {
            exists |= version.name().equals(name);
        }
        if (exists == (action == Statement.VersionAction.CREATE)) {
            throw SqlException.error(exists ? "version " + name + " already exists" : "no such version: " + name);
        }
        switch (action) {
            case CREATE -> {
                transaction.createVersion(name);
                transactions.newVersions.add(name);
            }
            case RESTORE -> restore(transaction, name);
            case DROP -> transaction.dropVersion(name);
        }
    }

    private void restore(Transaction transaction, String name) {
        boolean hadSequences = state.engine().catalog().main().table(Schema.SEQUENCE) != null;
        transaction.restoreVersion(name);
        if (hadSequences) {
            Header.SEQUENCE_COOKIE.redraw(transaction);
        }
        if (!transactions.newVersions.contains(name)) {
            // The restored rows were committed, so only the other databases, which versions do not cover, can owe
            // anything.
            long owed = state.writes().deferredViolations();
            state.writes().setDeferredViolations(owed > 0 ? Math.min(owed, orphansElsewhere()) : 0);
        }
    }

    private long orphansElsewhere() {
        Catalog catalog = state.engine().catalog();
        StoredRows orphans = new StoredRows(Collections.nCopies(4, ResultColumn.named("")));
        for (Schema schema : catalog.schemas()) {
            for (Table table : schema.id().isMain() ? List.<Table>of() : schema.tables()) {
                state.dataOf(catalog, table).checkForeignKeys(orphans);
            }
        }
        return orphans.size();
    }

    private void vacuum(Statement.Vacuum vacuum) {
        transactions.forgetFailure();
        Name database = vacuum.database();
        Schema schema = state.engine().catalog().schema(database == null ? "main" : database.text());
        if (schema == null) {
            throw SqlException.error("unknown database " + database);
        } else if (state.inTransaction()) {
            throw Transactions.misplaced("cannot VACUUM from within a transaction");
        } else if (vacuum.into() != null) {
            try {
                state.stores().get(schema.id()).backup(text(vacuum.into(), "filename"));
            } catch (InvalidPathException e) {
                throw new SqlException(SqlException.Kind.CANNOT_OPEN, "unable to open database: " + e.getMessage(), e);
            }
        } else if (state.isOn(Switch.QUERY_ONLY)) {
            throw new SqlException(SqlException.Kind.READ_ONLY, "attempt to write a readonly database");
        } else if (!schema.id().isTemp()) {
            transactions.checkNoRows("VACUUM");
            state.stores().get(schema.id()).vacuum();
        }
    }

    private String text(Expression expression, String what) {
        Value value = evaluate(state, transactions, expression, parameters);
        if (value.type() != Value.TEXT) {
            throw SqlException.error("non-text " + what);
        }
        return value.asString();
    }

    /** The value of an expression in a statement that is not within the transaction, and so fixes no snapshot. */
    static Value evaluate(SessionState state, Transactions transactions, Expression expression, Value[] parameters) {
        Select select = Select.of(new Select.Values(List.of(List.of(expression))));
        boolean fresh = transactions.enter();
        try {
            Program query = state.engine().compile(state.engine().catalog(), select, parameters);
            try {
                query.start();
                return query.next() ? new Value().copy(query.get(0)) : new Value();
            } finally {
                query.close();
            }
        } finally {
            transactions.leaveUnread(fresh);
        }
    }
}
