package dev.gemel.sql.rule;

import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Compound;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Query;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.logical.SortKey;
import dev.gemel.sql.logical.Substitution;
import dev.gemel.sql.value.Collation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Has a subquery give its rows in an order that the query around it wants, which an index inside may provide.
 *
 * <pre>
 * FROM (SELECT x FROM a UNION ALL SELECT y FROM b) ORDER BY x      FROM (SELECT … UNION ALL SELECT … ORDER BY 1)
 * </pre>
 *
 * Whether that pays is for the planner to say, so it is the planner that applies this rule.
 */
public final class PushDownOrder {
    private PushDownOrder() {}

    /** Null if the query has a limit, which a new order would change the meaning of, or is of a kind that has no order. */
    public static @Nullable Query into(Query query, List<SortColumn> order) {
        if (query instanceof Block block && block.limit() == null) {
            List<SortKey> keys = SortColumn.keys(order, block.results());
            // Its own order still decides ties, as it would in a sort of its rows.
            keys.addAll(block.orderBy());
            return block.withOrder(
                    SortKey.startsWith(block.orderBy(), keys.subList(0, order.size())) ? block.orderBy() : keys);
        } else if (query instanceof Compound compound && compound.limit() == null) {
            List<SortColumn> terms = new ArrayList<>(order);
            terms.addAll(compound.order());
            return compound.withOrder(terms);
        }
        return null;
    }

    /**
     * The query with further columns to order by, computed from its own, which they read as {@code source}. Null if more
     * columns could change its rows.
     */
    public static @Nullable Query widened(Query query, int source, List<Expr> values) {
        if (query instanceof Block block && block.distinct() == null) {
            List<Expr> added = Expr.mapAll(values, new Substitution(source, block.results()));
            for (Expr value : added) {
                if (!value.isDeterministic() || value.hasSubquery()) {
                    return null;
                }
            }
            return block.withResults(Exprs.concat(block.results(), added), null);
        } else if (query instanceof Compound compound && compound.setTerms() == 0) {
            List<Query> terms = new ArrayList<>();
            for (Query term : compound.terms()) {
                Query wider = widened(term, source, values);
                if (wider == null) {
                    return null;
                }
                terms.add(wider);
            }
            List<Collation> collations = new ArrayList<>(compound.collations());
            collations.addAll(Collections.nCopies(values.size(), Collation.BINARY));
            return new Compound(terms, compound.operators(), collations, compound.order(), compound.limit());
        }
        return null;
    }
}
