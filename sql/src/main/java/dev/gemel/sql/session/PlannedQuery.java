package dev.gemel.sql.session;

import dev.gemel.sql.DeepStack;
import dev.gemel.sql.bind.Binder;
import dev.gemel.sql.bind.BoundQuery;
import dev.gemel.sql.bind.Output;
import dev.gemel.sql.bind.Scope;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.eval.RowSource;
import dev.gemel.sql.exec.Operators;
import dev.gemel.sql.exec.Profile;
import dev.gemel.sql.logical.SourceIds;
import dev.gemel.sql.physical.Plan;
import dev.gemel.sql.physical.Subplans;
import dev.gemel.sql.plan.Growth;
import dev.gemel.sql.plan.Planner;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.write.WriteContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A query that is ready to run, on any connection that has the same schema and functions. It is immutable.
 *
 * @param tables those that it reads, also through views
 * @param deep whether making its operators takes a {@link DeepStack}
 * @param readsSystemTable whether it belongs to one connection after all
 */
record PlannedQuery(
        Plan plan,
        Subplans subplans,
        Growth growth,
        List<Output> outputs,
        List<ResultColumn> columns,
        List<Table> tables,
        boolean deep,
        boolean readsSystemTable,
        long plannedNanos) {
    static PlannedQuery of(Select select, Catalog catalog, WriteContext context, int parameterCount) {
        SourceIds ids = new SourceIds();
        Binder binder = new Binder(catalog, context, parameterCount, ids);
        BoundQuery bound = binder.select(select, new Scope());
        Planner planner = new Planner(context, ids);
        Plan plan = binder.wentDeep() ? DeepStack.call(() -> planner.plan(bound.query())) : planner.plan(bound.query());
        return new PlannedQuery(
                plan,
                planner.subplans(),
                planner.growth(),
                bound.outputs(),
                bound.columns(),
                List.copyOf(binder.tables()),
                binder.wentDeep(),
                binder.readsSystemTable(),
                System.nanoTime());
    }

    RowSource newRows(Execution execution, @Nullable Profile profile) {
        Operators operators = new Operators(execution, subplans, profile);
        return deep ? DeepStack.call(() -> operators.rows(plan)) : operators.rows(plan);
    }
}
