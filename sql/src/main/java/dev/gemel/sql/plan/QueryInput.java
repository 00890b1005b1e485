package dev.gemel.sql.plan;

import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Compound;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Grouping;
import dev.gemel.sql.logical.Query;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.logical.Subquery;
import dev.gemel.sql.physical.Estimate;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.physical.Plan;
import dev.gemel.sql.rule.PushDownFilters;
import dev.gemel.sql.rule.PushDownOrder;
import dev.gemel.sql.rule.Rules;
import dev.gemel.sql.table.AccessRequest;
import dev.gemel.sql.table.Costs;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A subquery, view or common table expression in a join. */
final class QueryInput extends JoinInput {
    private static final double KEEP_COST = 3 * Costs.ROW;
    private static final double REOPEN_COST = 10 * Costs.ROW;

    /** Null for a common table expression that is computed once, which takes nothing from this join. */
    private final @Nullable Query query;

    private final Object key;
    private final boolean correlated;
    private final double repeats;
    private @Nullable Plan whole;

    /** The expressions of its columns that an order names. They are numbered after the columns. */
    private final List<Expr> computed = new ArrayList<>();

    QueryInput(Planner planner, Relation relation, int position, double repeats) {
        super(planner, relation, position);
        this.query = relation.query();
        this.key = relation.content() instanceof Relation.Shared shared ? shared.subquery() : new Object();
        this.correlated = query != null && !query.outerSources().isEmpty();
        this.repeats = repeats;
    }

    /** The plan that gives all its rows. */
    private Plan whole() {
        if (whole == null) {
            whole = query == null
                    ? planner.subplan((Subquery) key, Goal.ALL, 1)
                    : planner.plan(query, new Goal(Goal.ALL, correlated ? repeats : 1));
        }
        return whole;
    }

    @Override
    double rows() {
        return Math.max(1, whole().estimate().rows());
    }

    @Override
    double distinctValues(Expr value) {
        int column = value.columnOf(source);
        Query rows = query != null ? query : ((Subquery) key).query();
        Grouping grouping = rows instanceof Block block ? block.grouping() : null;
        boolean isKey = column >= 0
                && grouping != null
                && grouping.keys().size() == 1
                && grouping.keys()
                        .get(0)
                        .value()
                        .isSame(((Block) rows).results().get(column));
        return isKey ? rows() : 0;
    }

    @Override
    BitSet columnsOf(Expr value) {
        BitSet columns = super.columnsOf(value);
        if (columns.isEmpty() && query instanceof Compound && value.reads(source) && value.readsOnly(source)) {
            columns.set(query.width() + Planner.position(value, computed));
        }
        return columns;
    }

    @Override
    int[] identity() {
        return new int[] {whole().outputs().size()};
    }

    @Override
    boolean isCorrelated() {
        return correlated;
    }

    private boolean mustBeKept() {
        return query == null || relation.isPreserved();
    }

    @Override
    List<Access> accesses(Place place) {
        List<Access> accesses = new ArrayList<>();
        boolean first = place.available() == 0 && !relation.isOuter();
        boolean streams = first && !mustBeKept() && (repeats == 1 || correlated);
        accesses.add(streams ? scan(whole()) : new Access.Of(fullScan()));
        if (query != null && !mustBeKept()) {
            if (place.available() != 0) {
                addSearch(query, place, accesses);
            } else if (first && (place.wanted() != Goal.ALL || !place.order().isEmpty())) {
                addHead(query, place, accesses);
            }
        }
        return accesses;
    }

    private Access scan(Plan plan) {
        return new Access.Of(new Node.SubqueryScan(source, relation.alias(), plan, plan.estimate()));
    }

    /** Runs the subquery for each row around it, with the join's conditions inside. */
    private void addSearch(Query plain, Place place, List<Access> into) {
        Query restricted = plain;
        List<Term> taken = new ArrayList<>();
        for (Term term : terms) {
            Query next = term.isCompletedBy(this, place.available()) && term.needs != bit
                    ? PushDownFilters.into(restricted, source, term.condition, planner.ids)
                    : null;
            if (next != null) {
                restricted = next;
                taken.add(term);
            }
        }
        // Each run must see the same rows.
        if (!taken.isEmpty() && plain.isDeterministic() && planner.mayTryAlternative()) {
            Plan plan = planner.plan(Rules.refine(restricted, planner.ids), new Goal(Goal.ALL, place.turns()));
            Estimate estimate = plan.estimate().then(plan.estimate().rows(), REOPEN_COST);
            Access access = new Access.Of(new Node.SubqueryScan(source, relation.alias(), plan, estimate));
            access.settled.addAll(taken);
            access.isSearch = true;
            into.add(access);
        }
    }

    /** Plans the subquery for just its first rows, in the order that is wanted of them. */
    private void addHead(Query plain, Place place, List<Access> into) {
        List<SortColumn> order = new ArrayList<>();
        boolean widens = false;
        for (AccessRequest.OrderTerm term : place.order()) {
            order.add(new SortColumn(term.columns().nextSetBit(0), term.order()));
            widens |= term.columns().nextSetBit(0) >= plain.width();
        }
        Query wide = widens ? PushDownOrder.widened(plain, source, computed) : plain;
        Query ordered = order.isEmpty() || wide == null ? wide : PushDownOrder.into(wide, order);
        if (ordered != null && planner.mayTryAlternative()) {
            Access access = scan(planner.plan(ordered, new Goal(place.wanted(), repeats)));
            access.sortedTerms = order.size();
            access.knowsGoal = true;
            // If the subquery would only sort its rows, the query around it can do that as well, and knows its limit.
            if (order.isEmpty() || access.estimate.cost() <= whole().estimate().cost() + rows() * Costs.ROW) {
                into.add(access);
            }
        }
    }

    @Override
    Access independentAccess() {
        return mustBeKept() ? new Access.Of(fullScan()) : scan(whole());
    }

    @Override
    Node fullScan() {
        Estimate all = whole().estimate();
        double keeping = all.cost() + all.rows() * KEEP_COST;
        Estimate estimate = new Estimate(
                all.rows(), all.setup() + keeping * (correlated ? repeats : 1), all.rows() * 2 * Costs.ROW);
        BitSet kept = (BitSet) used.clone();
        if (query == null) {
            kept.set(0, whole().outputs().size());
        }
        kept.clear(whole().outputs().size());
        return new Node.Materialize(source, relation.alias(), key, whole(), kept, correlated, estimate);
    }
}
