package dev.gemel.sql.plan;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.physical.Estimate;
import dev.gemel.sql.table.AccessRequest;
import dev.gemel.sql.table.Costs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Chooses the order of a join's loops and an access for each, by a beam search over estimated cost. */
final class JoinOrder {
    private static final int BEAM = 16;

    /** A loop that reads its whole input is taken to be entered at least this often, so a bad guess is not quadratic. */
    private static final double MIN_TURNS = 8;

    /** Unless the loops around it find one row by its key, which may not even be there. */
    private static final double ONE_ROW_TURNS = 0.9;

    /** The wanted rows may not be spread evenly, so finding them is taken to cost this many times their share. */
    private static final double EARLY_STOP_MARGIN = 4;

    /** They may even come last, so a plan also pays for this share of the rows that it would read in vain. */
    private static final double EARLY_STOP_RISK = 0.01;

    /**
     * A loop, with those around it.
     *
     * @param estimate of them all together
     * @param fixedCost the part of its cost that stopping early does not reduce
     * @param sorted how many terms of the wanted order their rows follow
     * @param distinct whether those terms tell the rows apart, so that an inner loop can go on with the order
     */
    record Loop(
            @Nullable Loop outer,
            JoinInput input,
            Access access,
            long mask,
            Estimate estimate,
            double fixedCost,
            int sorted,
            boolean distinct) {}

    /** The accesses of an input in one place, and how many of its rows match there. */
    private record Choices(List<Access> accesses, double matches) {}

    private final JoinPlanner join;
    private final List<JoinInput> inputs;
    private final WantedOrder order;
    private final Demand demand;
    private final double repeats;
    private final List<Map<Long, Choices>> known = new ArrayList<>();

    JoinOrder(JoinPlanner join, List<JoinInput> inputs, WantedOrder order, Demand demand) {
        this.join = join;
        this.inputs = inputs;
        this.order = order;
        this.demand = demand;
        this.repeats = demand.goal().repeats();
        for (int i = 0; i < inputs.size(); i++) {
            known.add(new HashMap<>());
        }
    }

    static SqlException noSolution() {
        return SqlException.error("no query solution");
    }

    /** The innermost loop of the best plan. There is at least one input. */
    Loop best() {
        List<Loop> beam = new ArrayList<>();
        extend(null, beam);
        for (int depth = 1; depth < inputs.size(); depth++) {
            List<Loop> longer = new ArrayList<>();
            for (Loop outer : beam) {
                extend(outer, longer);
            }
            beam = longer;
        }
        Loop best = null;
        for (Loop loop : beam) {
            best = best == null || total(loop) < total(best) ? loop : best;
        }
        if (best == null) {
            throw noSolution();
        }
        return best;
    }

    private void extend(@Nullable Loop outer, List<Loop> beam) {
        long mask = outer == null ? 0 : outer.mask;
        for (int i = 0; i < inputs.size(); i++) {
            JoinInput input = inputs.get(i);
            if ((mask & input.bit) == 0 && (input.prerequisites & ~mask) == 0) {
                List<AccessRequest.OrderTerm> terms = outer == null || outer.distinct
                        ? order.termsFor(input, outer == null ? 0 : outer.sorted)
                        : List.of();
                // The input's own bit stands for there being an outer loop.
                long place = (mask & input.relevant) | (outer == null ? 0 : input.bit);
                Choices choices = terms.isEmpty() ? known.get(i).get(place) : null;
                if (choices == null) {
                    choices = choices(outer, input, terms);
                    if (terms.isEmpty()) {
                        known.get(i).put(place, choices);
                    }
                }
                for (Access access : choices.accesses) {
                    keep(beam, loop(outer, input, access, choices.matches));
                }
            }
        }
    }

    private Choices choices(@Nullable Loop outer, JoinInput input, List<AccessRequest.OrderTerm> terms) {
        long mask = outer == null ? 0 : outer.mask;
        double turns = repeats * (outer == null ? 1 : outer.estimate.rows() * shareRead(outer));
        double wanted = terms.size() == order.size() ? demand.goal().rows() : Goal.ALL;
        List<Access> accesses = input.accesses(new JoinInput.Place(mask, turns, terms, wanted));
        List<Term> completed = new ArrayList<>();
        for (Term term : join.terms()) {
            if (term.isCompletedBy(input, mask) && term.mayLimit(input)) {
                completed.add(term);
            }
        }
        double matches = input.rows() * Selectivity.together(completed, input);
        for (Access access : accesses) {
            matches = input instanceof TableInput ? Math.min(matches, access.estimate.rows()) : matches;
        }
        Access hash = outer != null || (repeats > 1 && !input.isCorrelated())
                ? HashAccess.of(join, input, mask, accesses)
                : null;
        if (hash != null) {
            accesses.add(hash);
        }
        return new Choices(accesses, input.relation.isOptional() ? Math.max(1, matches) : matches);
    }

    private Loop loop(@Nullable Loop outer, JoinInput input, Access access, double matches) {
        Estimate own = access.estimate;
        Estimate before = outer == null ? new Estimate(1, 0, 0) : outer.estimate;
        double turns = outer != null && isOneRow(outer)
                ? ONE_ROW_TURNS
                : (outer == null || access.isSearch) ? before.rows() : Math.max(MIN_TURNS, before.rows());
        double rows = Math.max(1, before.rows() * matches);
        Estimate estimate = new Estimate(rows, before.setup() + own.setup(), before.cost() + turns * own.cost());
        // A correlated query that finds nothing reads everything, each time.
        boolean fixed = access.knowsGoal || (repeats > 1 && !access.isSearch && access.sortedTerms == 0);
        double fixedCost = (outer == null ? 0 : outer.fixedCost) + (fixed ? turns * own.cost() : 0);
        long mask = input.bit | (outer == null ? 0 : outer.mask);
        boolean extendsOrder = outer == null || outer.distinct;
        int sorted = (outer == null ? 0 : outer.sorted) + (extendsOrder ? access.sortedTerms : 0);
        boolean distinct = extendsOrder && access.unique && order.size() > 0;
        return new Loop(
                outer,
                input,
                access,
                mask,
                estimate,
                fixedCost,
                distinct ? order.skipSettled(sorted, mask) : sorted,
                distinct);
    }

    private static boolean isOneRow(Loop loop) {
        return loop.access.unique && loop.access.sortedTerms == 0 && (loop.outer == null || isOneRow(loop.outer));
    }

    /** What one run of the loops costs, as far as it is expected to go. */
    double runCost(Loop loop) {
        Loop first = loop;
        while (first.outer != null) {
            first = first.outer;
        }
        double dropped = 1 - Math.min(1, loop.estimate.rows() / first.access.estimate.rows());
        double share = Math.min(1, shareRead(loop) + EARLY_STOP_RISK * dropped);
        return loop.fixedCost + (loop.estimate.cost() - loop.fixedCost) * share;
    }

    private double shareRead(Loop loop) {
        double rows = loop.estimate.rows();
        double wanted = EARLY_STOP_MARGIN * demand.goal().rows();
        if (wanted >= rows) {
            return 1;
        } else if (loop.sorted == order.size()) {
            return demand.purpose() == Demand.Purpose.GROUP
                    ? Math.min(1, wanted / order.combinations(order.size(), rows))
                    : wanted / rows;
        }
        boolean inPart = loop.sorted > 0 && demand.purpose() == Demand.Purpose.SORT;
        return inPart ? Math.min(1, wanted / rows + 1 / order.combinations(loop.sorted, rows)) : 1;
    }

    private double total(Loop loop) {
        double rows = loop.estimate.rows() * shareRead(loop);
        double later = loop.sorted == order.size() ? 0 : rows * demand.penalty(rows, join.isGuess());
        return loop.estimate.setup() + repeats * (runCost(loop) + later);
    }

    /** A partial plan also owes at least a step for each of its rows. */
    private double rank(Loop loop) {
        boolean partial = Long.bitCount(loop.mask) < inputs.size();
        return total(loop) + (partial ? repeats * loop.estimate.rows() * shareRead(loop) * 4 * Costs.ROW : 0);
    }

    /** Keeps the best plan for each set of inputs and order, and of those the best few. */
    private void keep(List<Loop> beam, Loop loop) {
        int rival = -1;
        for (int i = 0; i < beam.size() && rival < 0; i++) {
            Loop other = beam.get(i);
            rival = other.mask == loop.mask && other.sorted == loop.sorted && other.distinct == loop.distinct ? i : -1;
        }
        if (rival < 0 && beam.size() < BEAM) {
            beam.add(loop);
            return;
        } else if (rival < 0) {
            rival = 0;
            for (int i = 1; i < beam.size(); i++) {
                rival = rank(beam.get(i)) > rank(beam.get(rival)) ? i : rival;
            }
        }
        if (rank(loop) < rank(beam.get(rival))) {
            beam.set(rival, loop);
        }
    }
}
