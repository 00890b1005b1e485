package dev.gemel.sql.plan;

import dev.gemel.sql.exec.SortKey;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Junction;
import dev.gemel.sql.expr.Run;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The ways to read one relation, given which others already have a row. */
final class Paths {
    /** An index is passed over for a hash table only on a table that is known to be at least this large. */
    private static final long MIN_ROWS_TO_PREFER_HASH = 1000;

    private static final double UNION_COST_FACTOR = 1.5;

    final Relation relation;

    /** The relations that must come before it. */
    long prerequisites;

    private final Run run;
    private final JoinGraph graph;
    private final List<Term> terms = new ArrayList<>();
    private final List<Bound> bounds = new ArrayList<>();
    private final Map<Long, List<Path>> known = new HashMap<>();
    private long relevant;

    /** {@code usable} are the terms by which its rows may be passed over. */
    Paths(Run run, JoinGraph graph, Relation relation, List<Term> usable, boolean repeated) {
        this.run = run;
        this.graph = graph;
        this.relation = relation;
        List<Expr> facts = new ArrayList<>();
        for (Term term : usable) {
            facts.add(term.condition);
            if ((term.needs & relation.bit) != 0) {
                terms.add(term);
                relevant |= term.needs;
                Bound.collect(term, relation, graph, bounds);
            }
        }
        if (relation instanceof TableRelation table) {
            table.findTrees(relation.preserved ? List.of() : facts);
        }
        relation.prepare(relation.preserved ? List.of() : bounds, repeated);
        for (Expr input : relation.inputs()) {
            prerequisites |= graph.maskOf(input);
        }
    }

    /** The paths of the outermost loop, each turned to the wanted order if it can be. */
    List<Path> outermost(List<SortKey> order, boolean alone, boolean repeated) {
        List<Path> paths = find(0, repeated, false);
        for (int i = 0; i < paths.size() && !order.isEmpty(); i++) {
            if (paths.get(i) instanceof TreePath tree) {
                paths.set(i, tree.orderedBy(order, alone));
            }
        }
        return paths;
    }

    /** With {@code bulk}, all rows of the join will be read once, so a hash table may beat an index. */
    List<Path> inner(long available, boolean bulk) {
        List<Path> paths = known.get(available & relevant);
        if (paths == null) {
            paths = find(available, true, bulk);
            known.put(available & relevant, paths);
        }
        return paths;
    }

    private List<Path> find(long available, boolean mayHash, boolean bulk) {
        List<Path> paths = new ArrayList<>();
        boolean indexed = false;
        if (relation instanceof TableRelation table) {
            for (TableRelation.Tree tree : table.trees()) {
                TreePath path = new TreePath(run, table, tree, bounds, available);
                paths.add(path);
                indexed |= path.hasEquality() && !(bulk && table.presentRows() >= MIN_ROWS_TO_PREFER_HASH);
            }
            for (Term term : terms) {
                addUnion(table, term, available, paths);
            }
        } else {
            paths.add(new Path.Scan(relation));
        }
        if (mayHash && relation.isStable() && !indexed) {
            addHash(available, paths);
        }
        return paths;
    }

    private void addUnion(TableRelation table, Term term, long available, List<Path> paths) {
        List<Expr> branches = Junction.disjuncts(term.condition);
        if (branches.size() < 2) {
            return;
        }
        List<Path> searches = new ArrayList<>();
        double cost = 0;
        for (Expr branch : branches) {
            List<Bound> own = new ArrayList<>();
            for (Expr part : Junction.conjuncts(branch)) {
                Term alone = new Term(part, null, true);
                alone.selectivity = Selectivity.of(part, graph);
                Bound.collect(alone, table, graph, own);
            }
            // A list can be read by one search at a time, and the whole OR is checked again while this one runs.
            own.removeIf(bound -> bound.limit().list() != null
                    && !bound.limit().list().outerReferences().isEmpty());
            Path best = null;
            for (TableRelation.Tree tree : own.isEmpty() ? List.<TableRelation.Tree>of() : table.trees()) {
                Path path = new TreePath(run, table, tree, own, available);
                best = path.isSearch() && (best == null || path.cost() < best.cost()) ? path : best;
            }
            if (best == null) {
                return;
            }
            searches.add(best);
            cost += best.cost();
        }
        paths.add(new Path.Union(run, table, searches, UNION_COST_FACTOR * cost));
    }

    private void addHash(long available, List<Path> paths) {
        List<Bound> keys = new ArrayList<>();
        for (Bound bound : bounds) {
            if (bound.isEquality()
                    && bound.limit().list() == null
                    && (bound.needs() & ~available) == 0
                    && !bound.limit().value().isConstant()) {
                keys.add(bound);
            }
        }
        if (keys.isEmpty()) {
            return;
        }
        List<Term> filters = new ArrayList<>();
        for (Term term : terms) {
            if (!term.derived && term.condition.isDeterministic() && Bound.readsOnly(term.condition, relation)) {
                filters.add(term);
            }
        }
        paths.add(new HashPath(run, relation, keys, filters));
    }
}
