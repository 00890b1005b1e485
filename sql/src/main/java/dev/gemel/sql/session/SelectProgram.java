package dev.gemel.sql.session;

import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.eval.RowSource;
import dev.gemel.sql.exec.Profile;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.write.WriteContext;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A query. Each row is evaluated whole, so that its errors and side effects do not depend on which columns are read. */
final class SelectProgram extends Program {
    /** Makes the plan, or finds one that is made already. */
    interface Planning {
        /** {@code stale} is a plan that will not do any more, or null. */
        PlannedQuery plan(@Nullable PlannedQuery stale);
    }

    private final SessionState state;
    private final WriteContext context;
    private final Planning planning;
    private final Value[] parameters;
    private final @Nullable Profile profile;
    private final GrowthWatch watch;
    private PlannedQuery query;
    private @Nullable Running running;
    private int writeEpoch;

    /** All that is not the plan. */
    private record Running(Execution execution, RowSource rows, Value[] row) {}

    SelectProgram(SessionState state, Planning planning, Value[] parameters, @Nullable Profile profile) {
        this.state = state;
        this.context = state.engine().context();
        this.planning = planning;
        this.parameters = parameters;
        this.profile = profile;
        this.watch = new GrowthWatch(state);
        this.query = planning.plan(null);
    }

    @Override
    public Access access() {
        return Access.READ;
    }

    @Override
    public boolean reads(Table table) {
        return query.tables().stream()
                .anyMatch(read -> read.schema().equals(table.schema()) && read.treeId() == table.treeId());
    }

    @Override
    public boolean isCostly() {
        return query.growth().isCostly();
    }

    @Override
    public void start() {
        if (watch.isStale(query.growth(), query.plannedNanos(), context)) {
            query = planning.plan(query);
            running = null;
        }
        if (running == null) {
            Execution execution = new Execution(context, parameters);
            running = new Running(
                    execution,
                    query.newRows(execution, profile),
                    new Value[query.columns().size()]);
        }
        writeEpoch = state.writeEpoch();
        running.rows.open();
    }

    @Override
    public List<ResultColumn> columns() {
        return query.columns();
    }

    @Override
    public Affinity affinity(int column) {
        return query.outputs().get(column).affinity();
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // a column mostly keeps its register, and storing costs a barrier
    public boolean next() {
        Running run = Objects.requireNonNull(running);
        if (writeEpoch != state.writeEpoch()) {
            writeEpoch = state.writeEpoch();
            run.execution.noteWrites();
        }
        if (!run.rows.next()) {
            return false;
        }
        Value[] row = run.row;
        for (int i = 0; i < row.length; i++) {
            Value value = run.rows.column(i);
            if (row[i] != value) {
                row[i] = value;
            }
        }
        return true;
    }

    @Override
    public Value get(int column) {
        return Objects.requireNonNull(running).row[column];
    }

    @Override
    public void close() {
        if (running != null) {
            running.execution.reset();
        }
    }

    @Override
    public void shed() {
        running = null;
    }

    @Override
    public void explain(Explanation into) {
        into.add(query.plan(), query.subplans(), 0);
    }
}
