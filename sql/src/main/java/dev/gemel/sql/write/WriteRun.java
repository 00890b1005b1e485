package dev.gemel.sql.write;

import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.Tree;
import dev.gemel.pager.StorageException;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.ForeignKey;
import dev.gemel.sql.catalog.ModeOption;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.exec.Profile;
import dev.gemel.sql.logical.SourceIds;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.plan.Planner;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a statement shares with the triggers and foreign key actions that it sets off. */
final class WriteRun {
    final Catalog catalog;
    final WriteContext context;
    final WriteState state;
    /** That of the outermost statement, and of the expressions in tables' definitions. */
    final Execution run;

    final Value[] parameters;
    final SourceIds ids = new SourceIds();
    final Planner planner;
    final @Nullable Profile profile;

    final Routines routines = new Routines(this);
    final List<String> warnings = new ArrayList<>();
    /** The outermost statement's, which triggers inherit. */
    @Nullable
    ModeOption hint;

    ConflictAction failureAction = ConflictAction.ABORT;

    private final List<Sequence> sequences = new ArrayList<>();

    /** The databases that the statement may write, and the level of its savepoint in each. */
    final List<SchemaId> written = new ArrayList<>(1);

    private int[] savepoints = {};
    private boolean undoable;
    private boolean guarded;
    private long violations;
    private long deferredAtStart;

    WriteRun(Catalog catalog, WriteContext context, Value[] parameters, @Nullable Profile profile) {
        this.parameters = parameters;
        this.profile = profile;
        this.planner = new Planner(context, ids);
        this.catalog = catalog;
        this.context = context;
        this.state = context.writeState();
        this.run = new Execution(context, parameters);
    }

    void willWrite(SchemaId schemaId) {
        if (!written.contains(schemaId)) {
            written.add(schemaId);
            savepoints = Arrays.copyOf(savepoints, written.size());
        }
    }

    Tree tree(SchemaId schemaId, long id) {
        return context.store(schemaId).tree(id);
    }

    /** The names that an expression in a table's definition can use. */
    Binding definition(Row row) {
        return Binding.of(this, run).withRow(row.subject.name(), row);
    }

    void explain(Binding.Source query, Explanation out, int parent) {
        out.add(query.plan(), planner.subplans(), parent);
    }

    void explain(Formula formula, Explanation out) {
        out.add(formula.expr(), planner.subplans(), 0);
    }

    Sequence sequenceOf(Table table) {
        for (Sequence sequence : sequences) {
            if (sequence.isOf(table)) {
                return sequence;
            }
        }
        Sequence sequence = new Sequence(this, table);
        sequences.add(sequence);
        return sequence;
    }

    void begin(boolean inTransaction) {
        undoable = inTransaction;
        guarded = false;
        violations = 0;
        deferredAtStart = state.deferredViolations;
        failureAction = ConflictAction.ABORT;
        for (int i = 0; i < sequences.size(); i++) {
            sequences.get(i).forget();
        }
    }

    /** Called before the first write by a statement that may fail after it. A savepoint copies each page that changes. */
    void guard() {
        if (undoable && !guarded) {
            for (int i = 0; i < written.size(); i++) {
                savepoints[i] = transaction(i).savepoint();
            }
            guarded = true;
        }
    }

    void succeed(long count) {
        requireNoViolations();
        for (int i = 0; i < sequences.size(); i++) {
            sequences.get(i).save();
        }
        endGuard(false);
        countChanges(count);
    }

    /** Keeps or undoes the statement's writes, as the failure demands, and returns what to throw. */
    SqlException fail(SqlException cause, long count) {
        SqlException failure = failureAction == ConflictAction.FAIL && violations > 0 ? foreignKeyViolation() : cause;
        boolean keep = failureAction == ConflictAction.FAIL;
        countChanges(keep ? count : 0);
        if (!keep) {
            state.deferredViolations = deferredAtStart;
        }
        if (failureAction != ConflictAction.ROLLBACK) {
            try {
                endGuard(!keep);
            } catch (StorageException e) {
                failureAction = ConflictAction.ROLLBACK;
                return SqlException.of(e);
            }
        }
        return failure;
    }

    void countChanges(long count) {
        state.changes = count;
        state.totalChanges += count;
    }

    private void endGuard(boolean undo) {
        for (int i = 0; guarded && i < written.size(); i++) {
            if (undo) {
                transaction(i).rollbackTo(savepoints[i]);
            }
            transaction(i).releaseSavepoint(savepoints[i]);
        }
    }

    private Transaction transaction(int position) {
        return context.store(written.get(position)).transaction();
    }

    SqlException violation(ConflictAction action, SqlException.Kind kind, String message) {
        failureAction = action == ConflictAction.REPLACE ? ConflictAction.ABORT : action;
        return new SqlException(kind, message);
    }

    SqlException foreignKeyViolation() {
        return violation(ConflictAction.ABORT, SqlException.Kind.FOREIGN_KEY, "FOREIGN KEY constraint failed");
    }

    void requireNoViolations() {
        if (violations > 0) {
            throw foreignKeyViolation();
        }
    }

    /** Whether the counter that this key uses has anything that a write could mend. */
    boolean hasViolations(ForeignKey key) {
        return (isDeferred(key) ? state.deferredViolations : violations) != 0;
    }

    void addViolations(ForeignKey key, long count) {
        if (isDeferred(key)) {
            state.deferredViolations += count;
        } else {
            violations += count;
        }
    }

    private boolean isDeferred(ForeignKey key) {
        return key.deferred() || state.deferForeignKeys;
    }
}
