package dev.gemel.sql.plan;

import dev.gemel.sql.catalog.Statistics;
import dev.gemel.sql.exec.KeyRange;
import dev.gemel.sql.exec.SortKey;
import dev.gemel.sql.exec.Step;
import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.plan.TableRelation.Tree;
import dev.gemel.sql.storage.KeyTerm;
import dev.gemel.sql.syntax.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A scan or search of a table's own tree or of one index. */
final class TreePath implements Path {
    /** An index entry is narrower than a row. */
    private static final double ENTRY_COST = 0.9;

    private final Run run;
    private final TableRelation relation;
    private final Tree tree;
    private final List<Bound> equal = new ArrayList<>();
    private @Nullable Bound least;
    private @Nullable Bound greatest;
    private boolean ordered;
    private boolean backwards;

    /** Uses what it can of the bounds whose values need only the {@code available} relations. */
    TreePath(Run run, TableRelation relation, Tree tree, List<Bound> bounds, long available) {
        this.run = run;
        this.relation = relation;
        this.tree = tree;
        boolean hasList = false;
        for (int term = 0; term == equal.size() && term < tree.layout().size(); term++) {
            Bound best = null;
            for (Bound bound : bounds) {
                if ((bound.needs() & ~available) != 0 || !fits(bound, term)) {
                    continue;
                }
                if (!bound.isEquality()) {
                    least = bound.isLeast() && least == null ? bound : least;
                    greatest = !bound.isLeast() && greatest == null ? bound : greatest;
                } else if (bound.limit().list() == null
                        || (!hasList && (best == null || bound.values() < best.values()))) {
                    best = bound;
                }
            }
            if (best != null) {
                equal.add(best);
                hasList |= best.limit().list() != null;
                least = null;
                greatest = null;
            }
        }
    }

    private boolean fits(Bound bound, int index) {
        Expr term = tree.terms().get(index);
        return bound.subject().isSame(term.core())
                && bound.limit()
                        .comparing()
                        .suits(
                                term.affinity(),
                                isRowid(index)
                                        ? bound.limit().comparing().collation()
                                        : tree.layout().term(index).collation());
    }

    private boolean isRowid(int index) {
        return tree.layout().term(index).column() == relation.table().columns().size();
    }

    /** Turns the path to give that order if it can. In a query of one table, a whole key settles all later terms. */
    TreePath orderedBy(List<SortKey> order, boolean alone) {
        int next = 0;
        Boolean reverse = null;
        for (SortKey key : order) {
            while (isFixed(next)) {
                next++;
            }
            if (isAmongFixed(key) || (alone && next == tree.layout().size())) {
                continue;
            }
            if (next == tree.layout().size() || !matches(key, next)) {
                return this;
            }
            KeyTerm term = tree.layout().term(next++);
            boolean against = key.descending() != term.descending();
            if ((reverse != null && reverse != against)
                    || (key.nullsFirst() == key.descending() && !relation.isNeverNull(term.column()))) {
                return this;
            }
            reverse = against;
        }
        ordered = true;
        backwards = reverse != null && reverse;
        return this;
    }

    private boolean isFixed(int term) {
        return term < equal.size() && equal.get(term).limit().list() == null;
    }

    private boolean isAmongFixed(SortKey key) {
        for (int term = 0; term < equal.size(); term++) {
            if (isFixed(term) && matches(key, term)) {
                return true;
            }
        }
        return false;
    }

    private boolean matches(SortKey key, int term) {
        return key.value().core().isSame(tree.terms().get(term).core())
                && (isRowid(term)
                        || key.collation().isSame(tree.layout().term(term).collation()));
    }

    @Override
    public double cost() {
        double searches = 1;
        double rows = relation.rows() * (tree.index() != null && tree.index().where() != null ? Selectivity.RANGE : 1);
        boolean unique = tree.unique() && equal.size() >= tree.layout().declaredSize();
        for (Bound bound : equal) {
            searches *= bound.values();
            rows *= bound.subject() instanceof ColumnRef
                    ? bound.term().selectivity
                    : Math.min(bound.term().selectivity, 10 * bound.values() / relation.rows());
            unique &= bound.limit().operator() != Operator.IS;
        }
        Statistics statistics = tree.statistics();
        if (unique) {
            rows = searches / 2;
        } else if (statistics != null && !equal.isEmpty() && equal.size() <= statistics.rowsPerPrefix().length) {
            rows = searches * (double) statistics.rowsPerPrefix()[equal.size() - 1];
        } else {
            rows = Math.max(rows, searches * (1 + 1.0 / (1 + equal.size())));
        }
        // A range is taken to be narrower here than as a filter: someone made an index for it.
        rows *= (least == null ? 1 : least.term().selectivity / 3)
                * (greatest == null ? 1 : greatest.term().selectivity / 3);
        double seek = 2 + Math.log(relation.rows()) / 2;
        return (isSearch() ? searches * seek : 0)
                + rows
                        * (tree.index() == null
                                ? 1
                                : relation.isCoveredBy(tree) ? (isSearch() ? ENTRY_COST : 1.01) : ENTRY_COST + seek);
    }

    @Override
    public boolean isSearch() {
        return !equal.isEmpty() || least != null || greatest != null;
    }

    /** Whether the search is keyed by rows from outside the relation. */
    boolean hasEquality() {
        return !equal.isEmpty();
    }

    @Override
    public boolean isOrdered() {
        return ordered;
    }

    @Override
    public boolean settles(Term term) {
        for (Bound bound : equal) {
            if (bound.term().equals(term)) {
                return bound.settles();
            }
        }
        return (least != null && least.term().equals(term))
                || (greatest != null && greatest.term().equals(term));
    }

    @Override
    public Step build(boolean once, List<Run.Holder> stale) {
        List<KeyRange.Limit> limits = new ArrayList<>();
        StringJoiner condition = new StringJoiner(" AND ");
        for (Bound bound : equal) {
            condition.add(relation.nameOf(tree.layout().term(limits.size())) + "=?");
            limits.add(bound.limit());
        }
        if (least != null) {
            condition.add(relation.nameOf(tree.layout().term(limits.size())) + ">?");
        }
        if (greatest != null) {
            condition.add(relation.nameOf(tree.layout().term(limits.size())) + "<?");
        }
        KeyRange range = new KeyRange(
                run,
                tree.layout(),
                limits,
                least == null ? null : least.limit(),
                greatest == null ? null : greatest.limit(),
                backwards);
        return relation.search(tree, range, condition.toString());
    }
}
