package dev.gemel.sql.plan;

import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.physical.Estimate;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.table.Costs;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hashes an input's rows by its equalities with the rows around it. */
final class HashAccess extends Access {
    private static final double BUILD_COST = 80;

    /** A table with more rows no longer fits in the processor's caches. */
    private static final double CACHED_ROWS = 50_000;

    /** An index takes the first searches if building the table costs as much as this many of them. */
    private static final double MIN_SEARCHES_FOR_FALLBACK = 16;

    private final JoinInput input;
    private final Access scan;
    private final List<Node.HashKey> keys;
    private final List<Term> filters;
    private final double keptRows;
    private final List<Term> allTerms;
    private @Nullable Access fallback;

    private HashAccess(
            Estimate estimate,
            JoinInput input,
            Access scan,
            List<Node.HashKey> keys,
            List<Term> filters,
            double keptRows,
            List<Term> allTerms) {
        super(estimate);
        this.input = input;
        this.scan = scan;
        this.keys = keys;
        this.filters = filters;
        this.keptRows = keptRows;
        this.allTerms = allTerms;
        this.isSearch = true;
    }

    /** Null if the input has no equality to hash by. {@code others} are its other accesses in this place. */
    static @Nullable Access of(JoinPlanner join, JoinInput input, long available, List<Access> others) {
        List<Node.HashKey> keys = new ArrayList<>();
        List<Term> keyTerms = new ArrayList<>();
        List<Term> filters = new ArrayList<>();
        for (Term term : input.terms) {
            Node.HashKey key = term.isCompletedBy(input, available) ? keyOf(term.condition, input.source) : null;
            if (key != null) {
                keys.add(key);
                keyTerms.add(term);
            } else if (term.condition.readsOnly(input.source)
                    && term.condition.isDeterministic()
                    && !term.condition.hasCorrelatedSubquery()) {
                filters.add(term);
            }
        }
        Access scan = keys.isEmpty() || !input.mayHash(others) ? null : input.independentAccess();
        if (scan == null) {
            return null;
        }
        double filtered = input.rows() * Selectivity.together(filters, input);
        // A search stops at the rows that it needs. A table must take all of a range, however long that turns out to
        // be.
        double margin = scan.hasOpenRange ? Math.max(1, filtered / scan.estimate.rows()) : 1;
        double kept = Math.min(margin * scan.estimate.rows(), filtered);
        double matches = kept * Selectivity.together(keyTerms, input);
        double build = margin * scan.estimate.cost() + BUILD_COST * kept * (kept > CACHED_ROWS ? 2 : 1);
        Estimate estimate = new Estimate(
                matches,
                scan.estimate.setup() + build * (input.isCorrelated() ? join.repeats() : 1),
                Costs.ROW * (1 + matches) * (kept > CACHED_ROWS ? 3 : 1));
        HashAccess access = new HashAccess(estimate, input, scan, keys, filters, kept, join.terms());
        access.settled.addAll(keyTerms);
        access.settled.addAll(filters);
        double dearest = build / MIN_SEARCHES_FOR_FALLBACK;
        for (Access other : others) {
            if (other.isSearch && other.estimate.setup() + other.estimate.cost() < dearest) {
                access.fallback = other;
                dearest = other.estimate.setup() + other.estimate.cost();
            }
        }
        return access;
    }

    private static Node.@Nullable HashKey keyOf(Expr condition, int source) {
        if (condition.op() instanceof Op.Compare compare
                && (compare.operator() == Operator.EQUAL || compare.operator() == Operator.IS)
                && condition.isDeterministic()) {
            for (int side = 0; side < 2; side++) {
                Expr own = condition.operand(side);
                Expr probe = condition.operand(1 - side);
                if (own.readsOnly(source) && !probe.reads(source) && !probe.isConstant()) {
                    return new Node.HashKey(own, probe, compare.comparing(), compare.comparesNulls());
                }
            }
        }
        return null;
    }

    @Override
    Node build(List<Expr> filter, double rows) {
        BitSet columns = (BitSet) input.passedOn.clone();
        for (Term term : allTerms) {
            if (!settled.contains(term)) {
                term.condition.collectColumns(input.source, columns);
            }
        }
        Node build = scan.build(unsettled(filters, scan), keptRows);
        Node search = fallback == null ? null : fallback.build(unsettled(settled, fallback), estimate.rows());
        Node lookup = new Node.HashLookup(
                input.source, input.relation.alias(), build, keys, columns, input.isCorrelated(), search, estimate);
        return filtered(lookup, filter, rows);
    }

    private static List<Expr> unsettled(List<Term> terms, Access access) {
        List<Expr> conditions = new ArrayList<>();
        for (Term term : terms) {
            if (!access.settled.contains(term) && !term.implied) {
                conditions.add(term.condition);
            }
        }
        return conditions;
    }
}
