package dev.gemel.sql.rule;

import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.SourceIds;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Comparing;
import java.util.ArrayList;
import java.util.List;

/**
 * Lets a few rows of an EXISTS subquery find the rows around it, where otherwise each of those would be tested.
 *
 * <pre>
 * WHERE EXISTS (SELECT 1 FROM b WHERE b.a = a.id AND b.x = 5)      … implying a.id IN (SELECT a FROM b WHERE x = 5)
 * </pre>
 */
final class DecorrelateExists {
    private DecorrelateExists() {}

    static Block apply(Block block, SourceIds ids) {
        if (block.lastPreserved() >= 0) {
            return block;
        }
        List<Expr> implied = new ArrayList<>(block.implied());
        for (Expr condition : block.where()) {
            if (condition.op() instanceof Op.FirstRow first
                    && first.column() == Op.FirstRow.EXISTS
                    && first.subquery().isCorrelated()
                    && condition.isDeterministic()
                    && first.subquery().query() instanceof Block inner
                    && inner.isPlain()) {
                addList(inner, first.subquery().argumentSource(), condition.operands(), ids, implied);
            }
        }
        return block.withImplied(implied);
    }

    /** The other conditions that read the outer row are left out, which only makes the list longer. */
    private static void addList(Block inner, int outer, List<Expr> arguments, SourceIds ids, List<Expr> into) {
        List<Expr> own = new ArrayList<>();
        List<Expr> left = new ArrayList<>();
        List<Expr> items = new ArrayList<>();
        List<Comparing> comparings = new ArrayList<>();
        for (Expr condition : inner.where()) {
            if (!condition.reads(outer)) {
                own.add(condition);
            } else if (condition.op() instanceof Op.Compare compare && compare.operator() == Operator.EQUAL) {
                for (int side = 0; side < 2; side++) {
                    int argument = condition.operand(side).columnOf(outer);
                    if (argument >= 0 && !condition.operand(1 - side).reads(outer)) {
                        left.add(arguments.get(argument));
                        items.add(condition.operand(1 - side));
                        comparings.add(compare.comparing());
                    }
                }
            }
        }
        Block list = Block.plain(inner.from(), own, items);
        if (!items.isEmpty() && list.outerSources().isEmpty()) {
            into.add(Exprs.in(left, comparings, list, ids));
        }
    }
}
