package dev.gemel.sql.logical;

import dev.gemel.sql.syntax.From;
import dev.gemel.sql.value.Collation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One SELECT: a join, then grouping, windows, DISTINCT, order and limit.
 *
 * @param where conditions that must all hold
 * @param implied conditions that follow from the others. They are never evaluated, but a search may use them.
 * @param windows in the order in which they are computed
 * @param distinct the collation of each result, or null without DISTINCT
 */
public record Block(
        List<Relation> from,
        List<Expr> where,
        List<Expr> implied,
        @Nullable Grouping grouping,
        List<WindowPass> windows,
        List<Expr> results,
        @Nullable List<Collation> distinct,
        List<SortKey> orderBy,
        @Nullable Limit limit)
        implements Query {
    /** A block that only joins, filters and computes its results. */
    public static Block plain(List<Relation> from, List<Expr> where, List<Expr> results) {
        return new Block(from, where, List.of(), null, List.of(), results, null, List.of(), null);
    }

    /** A block that passes on the rows of a query, which it reads as {@code source}. */
    public static Block over(Query query, int source) {
        Relation rows = new Relation(source, "(subquery)", new Relation.Derived(query), From.Join.INNER, List.of());
        return plain(List.of(rows), List.of(), Exprs.columns(source, query.width()));
    }

    public boolean isPlain() {
        return grouping == null && windows.isEmpty() && distinct == null && orderBy.isEmpty() && limit == null;
    }

    @Override
    public int width() {
        return results.size();
    }

    /** The position of the last RIGHT or FULL join, or -1. */
    public int lastPreserved() {
        int last = from.size() - 1;
        while (last >= 0 && !from.get(last).isPreserved()) {
            last--;
        }
        return last;
    }

    /** The sources of its relations. */
    public BitSet joinedSources() {
        BitSet all = new BitSet();
        for (Relation relation : from) {
            all.set(relation.source());
        }
        return all;
    }

    /** The sources of its relations, and of its aggregates' and windows' results. */
    public BitSet ownSources() {
        BitSet all = joinedSources();
        if (grouping != null) {
            all.set(grouping.source());
        }
        for (WindowPass pass : windows) {
            all.set(pass.source());
        }
        return all;
    }

    /** Whether the answer could change if a row of its join came twice. */
    public boolean duplicatesMatter() {
        boolean matter = grouping == null && (distinct == null || !windows.isEmpty());
        for (AggregateCall call : grouping == null ? List.<AggregateCall>of() : grouping.calls()) {
            matter |= !call.isExtreme() && call.distinctBy() == null;
        }
        return matter || !isDeterministic();
    }

    /** What is left to do once its rows are joined and grouped. The HAVING has become the WHERE. */
    public Block aboveJoin() {
        List<Expr> having = grouping == null ? List.of() : grouping.having();
        return new Block(List.of(), having, List.of(), null, windows, results, distinct, orderBy, null);
    }

    public Block withWindows(List<WindowPass> passes) {
        return new Block(from, where, implied, grouping, passes, results, distinct, orderBy, limit);
    }

    public Block withJoin(List<Relation> relations, List<Expr> conditions) {
        return new Block(relations, conditions, implied, grouping, windows, results, distinct, orderBy, limit);
    }

    public Block withImplied(List<Expr> conditions) {
        return new Block(from, where, conditions, grouping, windows, results, distinct, orderBy, limit);
    }

    public Block withGrouping(Grouping other) {
        return new Block(from, where, implied, other, windows, results, distinct, orderBy, limit);
    }

    public Block withResults(List<Expr> others, @Nullable List<Collation> distinctBy) {
        return new Block(from, where, implied, grouping, windows, others, distinctBy, orderBy, limit);
    }

    public Block withOrder(List<SortKey> order) {
        return new Block(from, where, implied, grouping, windows, results, distinct, order, limit);
    }

    /** What is evaluated after the grouping: HAVING, the windows' inputs, the results and the order. */
    public List<Expr> afterGrouping() {
        List<Expr> all = Exprs.concat(results, SortKey.values(orderBy));
        all.addAll(grouping == null ? List.of() : grouping.having());
        for (WindowPass pass : windows) {
            all.addAll(pass.inputs());
        }
        return all;
    }

    /** Its own expressions, without those of the queries in its FROM clause. */
    public List<Expr> expressions() {
        List<Expr> all = afterGrouping();
        all.addAll(grouping == null ? List.of() : grouping.inputs());
        all.addAll(where);
        all.addAll(implied);
        all.addAll(Limit.expressions(limit));
        for (Relation relation : from) {
            all.addAll(relation.expressions());
        }
        return all;
    }

    @Override
    public void collect(List<Expr> expressions, BitSet defined) {
        expressions.addAll(expressions());
        defined.or(ownSources());
        for (Relation relation : from) {
            if (relation.content() instanceof Relation.Derived derived) {
                derived.query().collect(expressions, defined);
            }
        }
    }

    @Override
    public Block map(Expr.Mapping mapping) {
        Expr.Mapping once = new OncePerExpression(mapping);
        List<Relation> relations = new ArrayList<>();
        for (Relation relation : from) {
            relations.add(relation.map(mapping));
        }
        List<WindowPass> passes = new ArrayList<>();
        for (WindowPass pass : windows) {
            passes.add(pass.map(once));
        }
        return new Block(
                relations,
                Expr.mapAll(where, mapping),
                Expr.mapAll(implied, mapping),
                grouping == null ? null : grouping.map(once),
                passes,
                Expr.mapAll(results, once),
                distinct,
                SortKey.mapAll(orderBy, once),
                Limit.map(limit, mapping));
    }
}
