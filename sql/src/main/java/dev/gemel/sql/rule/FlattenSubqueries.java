package dev.gemel.sql.rule;

import dev.gemel.sql.Limits;
import dev.gemel.sql.logical.AggregateCall;
import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Grouping;
import dev.gemel.sql.logical.Lifting;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.logical.SortKey;
import dev.gemel.sql.logical.Substitution;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.table.StoredTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Merges a subquery that only joins and filters into the query around it.
 *
 * <pre>
 * FROM a, (SELECT x + 1 AS y FROM b WHERE z) s WHERE s.y = 2      FROM a, b WHERE z AND x + 1 = 2
 * FROM a LEFT JOIN (SELECT * FROM b WHERE z) s ON s.id = a.id     FROM a LEFT JOIN b ON z AND b.id = a.id
 * </pre>
 */
final class FlattenSubqueries {
    /** A heavier column is computed once by its subquery, not at each mention of it. */
    private static final int MAX_WEIGHT = 100;

    private static final Set<String> ORDER_FREE = Set.of("count", "sum", "total", "avg", "min", "max");

    private FlattenSubqueries() {}

    static Block apply(Block block) {
        Block result = block;
        for (int i = block.lastPreserved() < 0 ? block.from().size() - 1 : -1; i >= 0; i--) {
            if (result.from().get(i).query() instanceof Block inner && isPossible(result, i, inner)) {
                result = merge(result, i, inner);
            }
        }
        return result;
    }

    private static boolean isPossible(Block outer, int position, Block inner) {
        if (!(ignoresOrder(outer) || passesOrderOn(outer) ? inner.withOrder(List.of()) : inner).isPlain()
                || inner.lastPreserved() >= 0
                || outer.from().size() - 1 + inner.from().size() > Limits.JOINED_TABLES) {
            return false;
        }
        for (Expr result : inner.results()) {
            if (!result.isDeterministic() || result.weight() > (inner.from().isEmpty() ? 1 : MAX_WEIGHT)) {
                return false;
            }
        }
        for (Expr condition : inner.where()) {
            if (!condition.isDeterministic() && outer.from().size() > 1) {
                return false;
            }
        }
        From.Join join = outer.from().get(position).join();
        if (inner.from().isEmpty()) {
            // An aggregate of no rows has NULL even for a constant column.
            return join == From.Join.INNER && outer.grouping() == null;
        }
        return inner.from().get(0).join() == From.Join.INNER
                && (join == From.Join.INNER
                        || (inner.from().size() == 1
                                && inner.from().get(0).content() instanceof Relation.TableRef ref
                                && ref.table() instanceof StoredTable));
    }

    /** As in SQLite, a join or another ORDER BY undoes a subquery's order, unless an aggregate could tell. */
    private static boolean ignoresOrder(Block outer) {
        Grouping grouping = outer.grouping();
        if (grouping == null) {
            return outer.windows().isEmpty()
                    && (outer.from().size() > 1 || !outer.orderBy().isEmpty());
        }
        boolean ignores = true;
        for (AggregateCall call : grouping.calls()) {
            ignores &= call.builtIn() && ORDER_FREE.contains(call.name());
        }
        List<Expr> keys = SortKey.values(grouping.keys());
        Lifting bare = new Lifting(outer.joinedSources(), keys, grouping.source());
        Expr.mapAll(outer.afterGrouping(), bare);
        for (Expr value : bare.lifted()) {
            ignores &= value.indexIn(keys) >= 0;
        }
        return ignores;
    }

    private static boolean passesOrderOn(Block outer) {
        return outer.from().size() == 1
                && outer.grouping() == null
                && outer.windows().isEmpty()
                && outer.distinct() == null
                && outer.orderBy().isEmpty();
    }

    private static Block merge(Block outer, int position, Block inner) {
        Relation replaced = outer.from().get(position);
        List<Relation> from = new ArrayList<>(outer.from());
        List<Expr> where = outer.where();
        List<Expr> values = inner.results();
        from.remove(position);
        if (replaced.join() == From.Join.LEFT) {
            Relation table = inner.from().get(0);
            from.add(position, table.joinedBy(From.Join.LEFT, Exprs.concat(inner.where(), replaced.on())));
            values = nullWithoutRow(values, table);
        } else {
            from.addAll(position, inner.from());
            where = Exprs.concat(inner.where(), where);
            if (replaced.join() == From.Join.CROSS) {
                from.set(position, inner.from().get(0).joinedBy(From.Join.CROSS, List.of()));
            }
        }
        return (passesOrderOn(outer) ? outer.withOrder(inner.orderBy()) : outer)
                .withJoin(from, where)
                .map(new Substitution(replaced.source(), values));
    }

    /** Where the table has no matching row, a constant or a {@code coalesce} must be NULL like its columns. */
    private static List<Expr> nullWithoutRow(List<Expr> values, Relation table) {
        int key = ((Relation.TableRef) table.content()).table().identity()[0];
        Expr hasRow = Exprs.isNotNull(Expr.column(table.source(), key));
        List<Expr> guarded = new ArrayList<>();
        for (Expr value : values) {
            guarded.add(Implication.isNullWithout(value, table.source()) ? value : Exprs.onlyIf(hasRow, value));
        }
        return guarded;
    }
}
