package dev.gemel.sql.rule;

import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.logical.SourceIds;
import dev.gemel.sql.logical.Values;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Comparing;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives WHERE and ON the forms that a search can use.
 *
 * <pre>
 * WHERE (a = 1 AND b) OR (a = 1 AND c)      WHERE a = 1 AND (b OR c)
 * WHERE a = 1 OR a = 2                      WHERE a IN (1, 2)
 * </pre>
 */
final class NormalizeConditions {
    private NormalizeConditions() {}

    static Block apply(Block block, SourceIds ids) {
        List<Relation> from = new ArrayList<>();
        for (Relation relation : block.from()) {
            from.add(relation.on().isEmpty() ? relation : relation.joinedBy(relation.join(), all(relation.on(), ids)));
        }
        return block.withJoin(from, all(block.where(), ids));
    }

    private static List<Expr> all(List<Expr> conditions, SourceIds ids) {
        List<Expr> normal = new ArrayList<>();
        for (Expr condition : conditions) {
            add(condition.core(), ids, normal);
        }
        return normal;
    }

    private static void add(Expr condition, SourceIds ids, List<Expr> into) {
        if (condition.is(Op.Plain.AND)) {
            into.addAll(all(condition.operands(), ids));
        } else if (condition.is(Op.Plain.OR) && condition.isDeterministic()) {
            List<Expr> branches = new ArrayList<>();
            for (Expr branch : condition.operands()) {
                branches.addAll(
                        Exprs.disjuncts(branch.is(Op.Plain.AND) ? Exprs.and(all(branch.operands(), ids)) : branch));
            }
            factor(branches, ids, into);
        } else {
            into.add(condition);
        }
    }

    private static void factor(List<Expr> branches, SourceIds ids, List<Expr> into) {
        List<Expr> common = new ArrayList<>();
        for (Expr part : Exprs.conjuncts(branches.get(0))) {
            // What may fail may be guarded by the parts before it.
            boolean everywhere = !part.mayFail();
            for (int i = 1; everywhere && i < branches.size(); i++) {
                everywhere = part.indexIn(Exprs.conjuncts(branches.get(i))) >= 0;
            }
            if (everywhere) {
                common.add(part);
            }
        }
        into.addAll(common);
        List<Expr> rest = new ArrayList<>();
        for (Expr branch : branches) {
            List<Expr> own = new ArrayList<>();
            for (Expr part : Exprs.conjuncts(branch)) {
                if (part.indexIn(common) < 0) {
                    own.add(part);
                }
            }
            if (own.isEmpty()) {
                return;
            }
            rest.add(Exprs.and(own));
        }
        Expr list = asList(rest, ids);
        into.add(list != null ? list : Exprs.or(rest));
    }

    private static @Nullable Expr asList(List<Expr> branches, SourceIds ids) {
        Expr subject = null;
        Comparing comparing = null;
        Values.Builder items = new Values.Builder();
        for (Expr branch : branches) {
            if (!(branch.op() instanceof Op.Compare compare) || compare.operator() != Operator.EQUAL) {
                return null;
            }
            int side = branch.operand(0).isConstant() ? 1 : 0;
            Expr item = branch.operand(1 - side);
            subject = subject != null ? subject : branch.operand(side);
            comparing = comparing != null ? comparing : compare.comparing();
            if (!item.isConstant()
                    || item.hasSubquery()
                    || !branch.operand(side).isSame(subject)
                    || !compare.comparing().isSame(comparing)) {
                return null;
            }
            items.add(item);
        }
        return subject == null || comparing == null
                ? null
                : Exprs.in(List.of(subject), List.of(comparing), items.build(1), ids);
    }
}
