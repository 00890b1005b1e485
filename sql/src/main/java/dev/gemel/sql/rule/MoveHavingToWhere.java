package dev.gemel.sql.rule;

import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Grouping;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Values;
import java.util.ArrayList;
import java.util.List;

/**
 * Drops rows before they are grouped, where a condition on the groups depends only on their keys.
 *
 * <pre>
 * GROUP BY a HAVING a = 1 AND sum(b) > 2      WHERE a = 1 GROUP BY a HAVING sum(b) > 2
 * </pre>
 */
final class MoveHavingToWhere {
    private MoveHavingToWhere() {}

    static Block apply(Block block) {
        Grouping grouping = block.grouping();
        if (grouping == null || grouping.keys().isEmpty() || grouping.having().isEmpty()) {
            return block;
        }
        Partitions groups = new Partitions(grouping.keys(), block.ownSources());
        List<Expr> where = new ArrayList<>(block.where());
        List<Expr> having = new ArrayList<>();
        for (Expr condition : grouping.having()) {
            (groups.areKeptWholeBy(condition) && !runsQuery(condition) ? where : having).add(condition);
        }
        return block.withJoin(block.from(), where).withGrouping(grouping.withHaving(having));
    }

    /** It would then run for each row, and not for each group. */
    private static boolean runsQuery(Expr condition) {
        return condition.hasCorrelatedSubquery()
                && !(condition.op() instanceof Op.In in && in.subquery().query() instanceof Values);
    }
}
