package dev.gemel.sql.rule;

import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Compound;
import dev.gemel.sql.logical.Query;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.logical.SortKey;
import java.util.ArrayList;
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
}
