package dev.gemel.sql.session;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.command.Rows;
import dev.gemel.sql.exec.Profile;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.plan.Growth;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.write.WritePlan;
import dev.gemel.sql.write.WriteState;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An INSERT, UPDATE or DELETE. Within a transaction it undoes its own failure, and opens a savepoint only if it must. */
final class ChangeProgram extends Program {
    private final SessionState state;
    private final Catalog catalog;
    private final Change change;
    private final Value[] parameters;
    private final @Nullable Profile profile;
    private final GrowthWatch watch;
    private final Access access;
    private final List<ResultColumn> columns;
    private final List<String> warnings;
    private @Nullable WritePlan plan;
    private Growth growth;
    private long plannedNanos;
    private @Nullable Rows returning;
    private ConflictAction failureAction = ConflictAction.ABORT;
    private long updateCount;

    ChangeProgram(SessionState state, Catalog catalog, Change change, Value[] parameters, @Nullable Profile profile) {
        this.state = state;
        this.catalog = catalog;
        this.change = change;
        this.parameters = parameters;
        this.profile = profile;
        watch = new GrowthWatch(state);
        WritePlan compiled = compile();
        growth = compiled.growth();
        columns = compiled.columns();
        warnings = compiled.warnings();
        Access needed = Access.READ;
        for (SchemaId schema : compiled.writesTo()) {
            needed = needed.andWrite(schema);
        }
        access = needed;
    }

    private WritePlan compile() {
        WritePlan compiled = WritePlan.compile(catalog, change, state.engine().context(), parameters, profile);
        plan = compiled;
        plannedNanos = System.nanoTime();
        returning = compiled.returning();
        watch.planned();
        return compiled;
    }

    @CompiledAlone
    private long execute(boolean inTransaction) {
        failureAction = ConflictAction.ABORT;
        WritePlan current = plan;
        if (current == null
                || watch.isStale(growth, plannedNanos, state.engine().context())) {
            current = compile();
            growth = current.growth();
        }
        try {
            return current.execute(inTransaction);
        } finally {
            failureAction = current.failureAction();
        }
    }

    @Override
    public Access access() {
        return access;
    }

    @Override
    public boolean needsSavepoint() {
        return false;
    }

    @Override
    public void start() {
        updateCount = execute(state.inTransaction());
    }

    @Override
    public void startWithin() {
        WriteState counters = state.writes();
        long changes = counters.changes();
        long totalChanges = counters.totalChanges();
        long lastInsertRowid = counters.lastInsertRowid();
        try {
            execute(false);
        } finally {
            counters.setChanges(changes);
            counters.setTotalChanges(totalChanges);
            counters.setLastInsertRowid(lastInsertRowid);
        }
    }

    @Override
    public ConflictAction failureAction() {
        return failureAction;
    }

    @Override
    public long updateCount() {
        return updateCount;
    }

    @Override
    public List<ResultColumn> columns() {
        return columns;
    }

    @Override
    public boolean next() {
        return returning != null && returning.next();
    }

    @Override
    public Value get(int column) {
        return Objects.requireNonNull(returning).get(column);
    }

    @Override
    public void close() {
        if (returning != null) {
            returning.close();
        }
    }

    @Override
    public void shed() {
        plan = null;
        returning = null;
    }

    @Override
    public boolean isCostly() {
        return growth.isCostly();
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public void explain(Explanation into) {
        (plan != null ? plan : compile()).explain(into);
    }
}
