package dev.gemel.sql.plan;

import dev.gemel.sql.SqlException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the order of the loops and a path for each, by a beam search over estimated cost. */
final class JoinOrder {
    private static final int BEAM = 12;

    /** How often a correlated query is taken to run. */
    private static final double REPEATS = 100;

    /** An inner loop is taken to be entered at least this often, so that a bad guess does not turn quadratic. */
    private static final double MIN_TURNS = 8;

    private static final double EARLY_STOP_SHARE = 0.02;

    /** A loop, with those around it. {@code rows} is what they yield together. */
    record Loop(
            @Nullable Loop outer, Relation relation, Path path, long mask, double rows, double cost, boolean ordered) {}

    private final List<Paths> relations;
    private final List<Term> terms;
    private final Demand demand;
    private final double repeats;

    JoinOrder(List<Paths> relations, List<Term> terms, Demand demand, boolean repeated) {
        this.relations = relations;
        this.terms = terms;
        this.demand = demand;
        this.repeats = repeated ? REPEATS : 1;
    }

    /** The innermost loop of the best plan. There is at least one relation. */
    Loop best() {
        List<Loop> beam = new ArrayList<>();
        for (Paths paths : relations) {
            if (paths.prerequisites == 0) {
                for (Path path : paths.outermost(demand.order(), relations.size() == 1, repeats > 1)) {
                    keep(beam, loop(null, paths.relation, path, share(paths.relation, 0)));
                }
            }
        }
        for (int depth = 1; depth < relations.size(); depth++) {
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
            throw SqlException.error("no query solution: the tables' arguments depend on each other");
        }
        return best;
    }

    private void extend(Loop outer, List<Loop> beam) {
        for (Paths paths : relations) {
            if ((outer.mask & paths.relation.bit) == 0 && (paths.prerequisites & ~outer.mask) == 0) {
                double share = share(paths.relation, outer.mask);
                for (Path path : paths.inner(outer.mask, repeats == 1 && !demand.stopsEarly())) {
                    keep(beam, loop(outer, paths.relation, path, share));
                }
            }
        }
    }

    /** The share of the relation's rows that meet the terms which it completes. */
    private double share(Relation relation, long outerMask) {
        double share = 1;
        for (Term term : terms) {
            if ((term.needs & relation.bit) != 0 && (term.needs & ~(outerMask | relation.bit)) == 0) {
                share *= term.selectivity;
            }
        }
        return share;
    }

    private Loop loop(@Nullable Loop outer, Relation relation, Path path, double share) {
        double matches = Math.max(relation.optional ? 1 : 0, relation.rows() * share);
        if (outer == null) {
            return new Loop(
                    null,
                    relation,
                    path,
                    relation.bit,
                    Math.max(1, matches),
                    path.setupCost() + repeats * path.cost(),
                    path.isOrdered());
        }
        double turns = repeats * (path.isSearch() ? outer.rows : Math.max(MIN_TURNS, outer.rows));
        return new Loop(
                outer,
                relation,
                path,
                outer.mask | relation.bit,
                Math.max(1, outer.rows * matches),
                outer.cost + path.setupCost() + turns * path.cost(),
                outer.ordered);
    }

    private double total(Loop loop) {
        if (loop.ordered || demand.order().isEmpty()) {
            return loop.ordered && demand.stopsEarly()
                    ? loop.cost * Math.min(1, Math.max(EARLY_STOP_SHARE, 10 / loop.rows))
                    : loop.cost;
        }
        return loop.cost + repeats * loop.rows * demand.costPerRow();
    }

    /** A partial plan also owes at least a step for each of its rows. */
    private double rank(Loop loop) {
        return total(loop) + repeats * loop.rows * (Long.bitCount(loop.mask) < relations.size() ? 4 : 0);
    }

    private void keep(List<Loop> beam, Loop loop) {
        int rival = -1;
        for (int i = 0; i < beam.size(); i++) {
            Loop other = beam.get(i);
            if (other.mask == loop.mask && other.ordered == loop.ordered) {
                rival = i;
                break;
            }
            rival = beam.size() == BEAM && (rival < 0 || rank(other) > rank(beam.get(rival))) ? i : rival;
        }
        if (rival < 0) {
            beam.add(loop);
        } else if (rank(loop) < rank(beam.get(rival))) {
            beam.set(rival, loop);
        }
    }
}
