package dev.gemel.sql.session;

import dev.gemel.sql.ResultColumn;
import dev.gemel.sql.Rows;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.expr.Explanation;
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
    private final WritePlan plan;
    private final List<ResultColumn> columns;
    private final List<String> warnings;
    private final @Nullable Rows returning;
    private long updateCount;

    ChangeProgram(SessionState state, Catalog catalog, Change change, Value[] parameters) {
        this.state = state;
        plan = WritePlan.compile(catalog, change, state.engine().context(), parameters);
        columns = plan.columns();
        warnings = plan.warnings();
        returning = plan.returning();
    }

    @Override
    public Access access() {
        Access access = plan.writesTo(false) ? Access.WRITE_MAIN : Access.READ;
        return plan.writesTo(true) ? access.andWrite(true) : access;
    }

    @Override
    public boolean needsSavepoint() {
        return false;
    }

    @Override
    public void start() {
        updateCount = plan.execute(state.inTransaction());
    }

    @Override
    public void startWithin() {
        WriteState counters = state.writes();
        long changes = counters.changes();
        long totalChanges = counters.totalChanges();
        long lastInsertRowid = counters.lastInsertRowid();
        try {
            plan.execute(false);
        } finally {
            counters.setChanges(changes);
            counters.setTotalChanges(totalChanges);
            counters.setLastInsertRowid(lastInsertRowid);
        }
    }

    @Override
    public ConflictAction failureAction() {
        return plan.failureAction();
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
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public void explain(Explanation into) {
        plan.explain(into);
    }
}
