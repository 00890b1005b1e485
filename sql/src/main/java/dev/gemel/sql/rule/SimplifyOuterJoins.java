package dev.gemel.sql.rule;

import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.syntax.From;
import java.util.ArrayList;
import java.util.List;

/**
 * Stops an outer join from making rows of NULLs that WHERE would throw away.
 *
 * <pre>
 * FROM a LEFT JOIN b ON p WHERE b.x > 1      FROM a, b WHERE p AND b.x > 1
 * FROM a FULL JOIN b ON p WHERE a.x > 1      FROM a LEFT JOIN b ON p WHERE a.x > 1
 * </pre>
 */
final class SimplifyOuterJoins {
    private SimplifyOuterJoins() {}

    static Block apply(Block block) {
        List<Relation> from = new ArrayList<>(block.from());
        List<Expr> where = block.where();
        boolean changed = false;
        boolean keepsRight = false;
        for (int i = from.size() - 1; i >= 0; i--) {
            Relation relation = from.get(i);
            boolean optional = relation.isOptional() && !rejectsNulls(where, relation);
            boolean preserved = relation.isPreserved();
            for (int left = 0; preserved && left < i; left++) {
                preserved = !rejectsNulls(where, from.get(left));
            }
            keepsRight |= preserved;
            if (optional != relation.isOptional() || preserved != relation.isPreserved()) {
                From.Join join = optional ? From.Join.LEFT : preserved ? From.Join.RIGHT : From.Join.INNER;
                from.set(i, relation.joinedBy(join, relation.on()));
                changed = true;
            }
            // Left of a RIGHT join, a condition must stay where it is.
            if (!keepsRight && !optional && !relation.on().isEmpty()) {
                where = Exprs.concat(relation.on(), where);
                from.set(i, from.get(i).joinedBy(from.get(i).join(), List.of()));
                changed = true;
            }
        }
        return changed ? block.withJoin(from, where) : block;
    }

    private static boolean rejectsNulls(List<Expr> conditions, Relation relation) {
        for (Expr condition : conditions) {
            if (Implication.failsWithout(condition, relation.source())) {
                return true;
            }
        }
        return false;
    }
}
