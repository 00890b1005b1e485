package dev.gemel.sql.plan;

import dev.gemel.sql.logical.AggregateCall;
import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Grouping;
import dev.gemel.sql.logical.Lifting;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.logical.SortKey;
import dev.gemel.sql.logical.Substitution;
import dev.gemel.sql.logical.WindowPass;
import dev.gemel.sql.physical.Estimate;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.physical.Plan;
import dev.gemel.sql.table.Costs;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.SortOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Plans one SELECT: its join, and above that an operator for each clause that the join's order leaves work for. */
final class BlockPlanner {
    /** Rows that come in order are hashed all the same if that spreads a long join over threads, and the groups fit. */
    private static final double MIN_HASHED_COST = 2e6;

    private static final double MAX_HASHED_GROUPS = 300_000;

    private final Planner planner;
    private final Block block;
    private final Goal goal;

    /** What is still to be evaluated, in terms of the rows of {@link #node}. Its WHERE is the HAVING. */
    private Block rest;

    /** The sources whose registers {@link #node} sets. */
    private BitSet sources;

    private Node node = new Node.SingleRow(new Estimate(1, 0, 0));

    BlockPlanner(Planner planner, Block block, Goal outerGoal) {
        this.planner = planner;
        this.block = withAlignedGroups(block);
        this.goal = outerGoal.under(block.limit());
        this.sources = block.joinedSources();
        this.rest = block.aboveJoin();
    }

    /** Groups come out in the order of their keys, which may as well be the order that is asked for. */
    private static Block withAlignedGroups(Block block) {
        Grouping grouping = block.grouping();
        if (grouping == null || grouping.keys().isEmpty()) {
            return block;
        }
        List<SortKey> keys = new ArrayList<>(grouping.keys());
        for (int i = 0; i < Math.min(keys.size(), block.orderBy().size()); i++) {
            SortKey wanted = block.orderBy().get(i);
            SortOrder order = wanted.order();
            SortKey turned = new SortKey(
                    keys.get(i).value(),
                    new SortOrder(keys.get(i).collation(), order.descending(), order.nullsFirst()));
            if (turned.isSame(wanted) || keys.size() == block.orderBy().size()) {
                keys.set(i, turned);
            }
        }
        return block.withGrouping(new Grouping(grouping.source(), keys, grouping.calls(), grouping.having()));
    }

    Plan plan() {
        Grouping grouping = block.grouping();
        List<SortKey> next = block.windows().isEmpty()
                ? block.orderBy()
                : block.windows().get(0).keys();
        Goal nextGoal = streamsAbove() ? goal : goal.wanting(Goal.ALL);
        int sorted;
        if (grouping == null) {
            sorted =
                    join(block, new Demand(Demand.Purpose.SORT, next, nextGoal)).sortedTerms();
        } else {
            boolean inOrder = grouping.keys().isEmpty() || SortKey.startsWith(grouping.keys(), next);
            aggregate(grouping, inOrder ? nextGoal : goal.wanting(Goal.ALL));
            sorted = inOrder ? next.size() : 0;
        }
        for (int i = 0; i < block.windows().size(); i++) {
            List<SortKey> keys = block.windows().get(i).keys();
            window(sorted, nextGoal);
            next = i + 1 < block.windows().size() ? block.windows().get(i + 1).keys() : block.orderBy();
            sorted = SortKey.startsWith(keys, next) ? next.size() : 0;
        }
        return planner.limit(finish(sorted), block.limit(), goal);
    }

    /** Whether the rows that leave the first window need no other sort. */
    private boolean streamsAbove() {
        List<WindowPass> windows = block.windows();
        return windows.isEmpty()
                || (windows.size() == 1 && SortKey.startsWith(windows.get(0).keys(), block.orderBy()));
    }

    private JoinPlanner.Joined join(Block joined, Demand demand) {
        JoinPlanner.Joined join = new JoinPlanner(planner, joined, demand).plan();
        node = join.node();
        for (Expr expression : block.expressions()) {
            planner.planSubqueries(expression, goal.repeats() * join.mostRows());
        }
        return join;
    }

    private void aggregate(Grouping grouping, Goal groupGoal) {
        int carriedSource = planner.ids.next();
        Lifting carried = new Lifting(sources, SortKey.values(grouping.keys()), carriedSource);
        BitSet used = Exprs.columnsRead(block.afterGrouping(), grouping.source());
        rest = rest.map(carried);
        SortKey extreme = extremeFirst(grouping);
        JoinPlanner.Joined join;
        if (extreme != null) {
            // If all values are NULL, bare columns still take one of those rows.
            List<Expr> notNull = carried.lifted().isEmpty() ? List.of(Exprs.isNotNull(extreme.value())) : List.of();
            join = join(
                    block.withImplied(Exprs.concat(block.implied(), notNull)),
                    new Demand(Demand.Purpose.EXTREME, List.of(extreme), goal.wanting(1)));
        } else {
            Goal wanted = grouping.keys().isEmpty() ? goal.wanting(Goal.ALL) : groupGoal;
            join = join(block, new Demand(Demand.Purpose.GROUP, grouping.keys(), wanted));
        }
        int terms = extreme != null ? 1 : grouping.keys().size();
        boolean hashes = extreme == null
                && !groupGoal.stopsEarly()
                && join.node().estimate().cost() > MIN_HASHED_COST
                && join.groups() < MAX_HASHED_GROUPS;
        boolean ordered = terms > 0 && join.sortedTerms() == terms && !hashes;
        node = AggregateLayout.plan(grouping, used, carriedSource, carried.lifted(), join, ordered);
        if (!rest.where().isEmpty()) {
            Estimate estimate = node.estimate();
            node = new Node.Filter(
                    node, rest.where(), estimate.then(Math.max(1, estimate.rows() * Selectivity.RANGE), 0));
        }
        rest = rest.withJoin(List.of(), List.of());
        setSources(grouping.source(), carriedSource);
    }

    /** For a lone min or max, the order in which its answer comes first; else null. */
    private static @Nullable SortKey extremeFirst(Grouping grouping) {
        AggregateCall call = grouping.calls().size() == 1 ? grouping.calls().get(0) : null;
        if (call == null || !grouping.keys().isEmpty() || !call.isExtreme() || call.filter() != null) {
            return null;
        }
        boolean descending = call.name().equals("max");
        return new SortKey(call.arguments().get(0), new SortOrder(call.collation(), descending, !descending));
    }

    private void setSources(int first, int second) {
        sources = new BitSet();
        sources.set(first);
        sources.set(second);
    }

    private void window(int sorted, Goal passGoal) {
        WindowPass pass = rest.windows().get(0);
        int carriedSource = planner.ids.next();
        Lifting carried = new Lifting(sources, List.of(), carriedSource);
        rest = rest.withWindows(rest.windows().subList(1, rest.windows().size()))
                .map(carried);
        Plan input = new Plan(node, Exprs.concat(pass.inputs(), carried.lifted()));
        if (sorted < pass.keys().size()) {
            int presorted = passGoal.stopsEarly() ? sorted : 0;
            input = planner.sort(
                    node, input.outputs(), pass.keys(), presorted, presorted > 0 ? passGoal : goal.wanting(Goal.ALL));
        }
        double rows = input.estimate().rows();
        node = new Node.Window(
                input,
                pass,
                carriedSource,
                input.estimate().then(rows, Math.min(rows, passGoal.rows()) * 10 * Costs.ROW));
        setSources(pass.source(), carriedSource);
    }

    /** DISTINCT and ORDER BY, given how many terms of the order the rows follow already. */
    private Plan finish(int sorted) {
        boolean ordered = sorted == rest.orderBy().size();
        int presorted = goal.stopsEarly() ? sorted : 0;
        List<Collation> distinct = rest.distinct();
        if (distinct == null) {
            return ordered
                    ? new Plan(node, rest.results())
                    : goal.stopsEarly()
                            ? sortThenEvaluate(presorted)
                            : planner.sort(node, rest.results(), rest.orderBy(), 0, goal);
        }
        List<Expr> columns = new ArrayList<>(rest.results());
        List<SortColumn> keys = ordered ? List.of() : Planner.positions(rest.orderBy(), columns);
        int source = planner.ids.next();
        double rows = node.estimate().rows();
        boolean whole = !goal.stopsEarly() || (!ordered && presorted == 0);
        Estimate estimate = node.estimate().then(Math.max(1, rows / 2), (whole ? rows : 0) * Demand.GROUP_COST);
        Node unique = new Node.Distinct(source, new Plan(node, columns), distinct, whole, estimate);
        return ordered
                ? Plan.of(unique, source, distinct.size())
                : planner.sort(Plan.of(unique, source, columns.size()), distinct.size(), keys, presorted, goal);
    }

    /** Under a limit, functions and subqueries are evaluated only for the rows that are left after sorting. */
    private Plan sortThenEvaluate(int presorted) {
        List<Expr> early = SortKey.values(rest.orderBy());
        for (Expr result : rest.results()) {
            if (!result.mayFail()) {
                early.add(result);
            }
        }
        int source = planner.ids.next();
        Lifting carried = new Lifting(sources, early, source);
        List<Expr> results = Expr.mapAll(rest.results(), carried);
        Plan sorted = planner.sort(node, carried.lifted(), rest.orderBy(), presorted, goal);
        return new Plan(sorted.root(), Expr.mapAll(results, Substitution.ofValues(source, sorted.outputs())));
    }
}
