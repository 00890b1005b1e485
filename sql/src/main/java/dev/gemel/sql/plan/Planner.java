package dev.gemel.sql.plan;

import dev.gemel.sql.eval.Context;
import dev.gemel.sql.eval.Environment;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Compound;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Limit;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Query;
import dev.gemel.sql.logical.Recursive;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.logical.SortKey;
import dev.gemel.sql.logical.SourceIds;
import dev.gemel.sql.logical.Subquery;
import dev.gemel.sql.logical.Values;
import dev.gemel.sql.physical.Estimate;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.physical.Plan;
import dev.gemel.sql.physical.Subplans;
import dev.gemel.sql.rule.Rules;
import dev.gemel.sql.table.Costs;
import dev.gemel.sql.table.StoredStatistics;
import dev.gemel.sql.table.StoredTable;
import dev.gemel.sql.table.TableSource;
import dev.gemel.sql.table.TableStatistics;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Plans the queries and subqueries of one statement. */
public final class Planner {
    /** A view may be planned in several ways, and so each view within it for each of those. This many plans are enough. */
    private static final int MAX_ALTERNATIVES = 500;

    /** How often an expression of a statement that writes is taken to be evaluated. */
    private static final double WRITTEN_ROWS = 100;

    final Context context;
    final SourceIds ids;
    private final Planned subplans = new Planned();
    private final Growth.Builder growth = new Growth.Builder();
    private int alternatives;
    private double cost;

    /** Apart from the planner, so that a plan keeps nothing of the connection that made it. */
    private static final class Planned implements Subplans {
        final IdentityHashMap<Subquery, Plan> plans = new IdentityHashMap<>(2);

        @Override
        public Plan of(Subquery subquery) {
            return Objects.requireNonNull(plans.get(subquery));
        }
    }

    public Planner(Context context, SourceIds ids) {
        this.context = context;
        this.ids = ids;
    }

    /** Rewrites and plans a query that will be read to its end. */
    public Plan plan(Query query) {
        Plan plan = plan(Rules.rewrite(query, ids), new Goal(Goal.ALL, 1));
        cost += plan.estimate().setup() + plan.estimate().cost();
        return plan;
    }

    /** Plans the subqueries of an expression that is not part of a query. */
    public void planSubqueries(Expr expression) {
        planSubqueries(expression, WRITTEN_ROWS);
    }

    /** It has those that have been planned so far, and those that will be. */
    public Subplans subplans() {
        return subplans;
    }

    /** The sizes that the plans so far were made for. */
    public Growth growth() {
        return growth.build(cost);
    }

    Plan plan(Query query, Goal goal) {
        if (query instanceof Block block) {
            return new BlockPlanner(this, block, goal).plan();
        } else if (query instanceof Values values) {
            for (Expr cell : values.computed()) {
                planSubqueries(cell, goal.repeats());
            }
            int source = ids.next();
            Estimate estimate = new Estimate(values.count(), 0, values.count() * Costs.ROW);
            return Plan.of(new Node.ValuesScan(source, values, estimate), source, values.width());
        }
        return query instanceof Recursive recursive
                ? new CompoundPlanner(this, goal).plan(recursive)
                : new CompoundPlanner(this, goal).plan((Compound) query);
    }

    /** Whether there is still time to plan a subquery in one more way. */
    boolean mayTryAlternative() {
        return ++alternatives <= MAX_ALTERNATIVES;
    }

    /** {@code evaluations} is how often the expression is expected to be evaluated in an execution. */
    void planSubqueries(Expr expression, double evaluations) {
        if (expression.hasSubquery()) {
            Subquery subquery = expression.subquery();
            if (subquery != null) {
                subplan(subquery, expression.op() instanceof Op.FirstRow ? 1 : Goal.ALL, evaluations);
            }
            for (Expr operand : expression.operands()) {
                planSubqueries(operand, evaluations);
            }
        }
    }

    Plan subplan(Subquery subquery, double wanted, double evaluations) {
        Plan plan = subplans.plans.get(subquery);
        if (plan == null) {
            Goal goal = new Goal(wanted, subquery.isCorrelated() ? evaluations : 1);
            plan = plan(Rules.rewrite(subquery.query(), ids), goal);
            subplans.plans.put(subquery, plan);
        }
        return plan;
    }

    /** Notes that a plan would be another if this table had another size. */
    void dependsOnSize(TableSource table, TableStatistics statistics) {
        if (table instanceof StoredTable stored && statistics instanceof StoredStatistics measured) {
            growth.add(stored.table(), measured.presentRows());
        }
    }

    /** An environment for evaluating what {@linkplain Expr#isKnownToPlanner is known} while planning. */
    Environment newEnvironment() {
        return new Environment(Execution.forPlanning(context), null);
    }

    /** Sorts by keys that are any expressions, and passes on {@code columns}. */
    Plan sort(Node input, List<Expr> columns, List<SortKey> order, int presorted, Goal goal) {
        List<Expr> inputs = new ArrayList<>(columns);
        List<SortColumn> keys = positions(order, inputs);
        return sort(new Plan(input, inputs), columns.size(), keys, presorted, goal);
    }

    Plan sort(Plan input, int width, List<SortColumn> keys, int presorted, Goal goal) {
        double rows = input.estimate().rows();
        double sorted = presorted > 0 ? Math.min(rows, goal.rows()) : rows;
        Estimate estimate = input.estimate().then(rows, sorted * Demand.sortCost(goal));
        int source = ids.next();
        return Plan.of(new Node.Sort(source, input, width, keys, presorted, estimate), source, width);
    }

    /** An order in terms of {@code columns}, to which it adds the values that they lack. */
    static List<SortColumn> positions(List<SortKey> order, List<Expr> columns) {
        List<SortColumn> keys = new ArrayList<>();
        for (SortKey key : order) {
            keys.add(new SortColumn(position(key.value(), columns), key.order()));
        }
        return keys;
    }

    static int position(Expr value, List<Expr> columns) {
        int index = value.indexIn(columns);
        if (index < 0) {
            columns.add(value);
        }
        return index < 0 ? columns.size() - 1 : index;
    }

    Plan limit(Plan input, @Nullable Limit limit, Goal goal) {
        if (limit == null) {
            return input;
        }
        for (Expr expression : Limit.expressions(limit)) {
            planSubqueries(expression, goal.repeats());
        }
        Estimate estimate = input.estimate().then(Math.min(input.estimate().rows(), Goal.countOf(limit)), 0);
        return new Plan(new Node.Limit(input.root(), limit.count(), limit.offset(), estimate), input.outputs());
    }
}
