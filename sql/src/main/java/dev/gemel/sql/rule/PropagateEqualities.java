package dev.gemel.sql.rule;

import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Comparing;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Says of a column what is said of the columns that it is equal to.
 *
 * <pre>
 * WHERE a.x = b.x AND a.x = 5        … AND b.x = 5
 * WHERE a.x = b.x AND b.x = c.x      … implying a.x = c.x
 * </pre>
 */
final class PropagateEqualities {
    /** The conditions among equal columns grow with the square of their number. */
    private static final int MAX_ADDED = 64;

    private final BitSet joined;
    private final BitSet derived = new BitSet();
    private final List<Expr> where;
    private final List<Expr> implied;
    private int added;

    private PropagateEqualities(Block block) {
        joined = block.joinedSources();
        for (Relation relation : block.from()) {
            derived.set(relation.source(), relation.query() != null);
        }
        where = new ArrayList<>(block.where());
        implied = new ArrayList<>(block.implied());
    }

    static Block apply(Block block) {
        if (block.lastPreserved() >= 0) {
            return block;
        }
        PropagateEqualities rule = new PropagateEqualities(block);
        List<Expr> equalities = new ArrayList<>();
        for (Expr condition : block.where()) {
            if (rule.joinsColumns(condition)) {
                equalities.add(condition);
            }
        }
        List<Expr> facts = new ArrayList<>(block.where());
        for (int i = 0; i < facts.size() && rule.added < MAX_ADDED; i++) {
            for (Expr equality : equalities) {
                rule.carry(facts.get(i), equality, 0, facts);
                rule.carry(facts.get(i), equality, 1, facts);
            }
        }
        return block.withJoin(block.from(), rule.where).withImplied(rule.implied);
    }

    private boolean joinsColumns(Expr condition) {
        return condition.op() instanceof Op.Compare compare
                && compare.operator() == Operator.EQUAL
                && condition.sourceCount() == 2
                && isJoinedColumn(condition.operand(0))
                && isJoinedColumn(condition.operand(1));
    }

    private boolean isJoinedColumn(Expr value) {
        return value.core().op() instanceof Op.ColumnRef && value.readsAny(joined);
    }

    /** Restates a fact about one side of an equality for the other side. */
    private void carry(Expr fact, Expr equality, int side, List<Expr> facts) {
        Expr from = equality.operand(side);
        Expr to = equality.operand(1 - side);
        Comparing comparing = fact.op() instanceof Op.Compare compare
                ? compare.comparing()
                : fact.op() instanceof Op.In in && in.comparings().size() == 1
                        ? in.comparings().get(0)
                        : null;
        if (comparing == null || !fact.reads(from.source(0)) || !fact.isPure() || fact.hasCorrelatedSubquery()) {
            return;
        }
        int position = fact.op() instanceof Op.Compare && fact.operand(1).core().isSame(from.core()) ? 1 : 0;
        List<Expr> operands = new ArrayList<>(fact.operands());
        if (!operands.set(position, to).core().isSame(from.core()) || !agree(comparing, equality)) {
            return;
        }
        Expr restated = Expr.of(fact.op(), operands);
        boolean bounds =
                fact.op() instanceof Op.In || !operands.get(1 - position).readsAny(joined);
        if ((bounds || joinsColumns(restated)) && !Implication.holds(facts, restated)) {
            boolean equates = !(fact.op() instanceof Op.Compare compare) || compare.operator() == Operator.EQUAL;
            // A subquery takes only conditions that are evaluated.
            (bounds && (equates || to.readsAny(derived)) ? where : implied).add(restated);
            facts.add(restated);
            added++;
        }
    }

    /** Whether values that the equality takes for equal are also alike to a comparison. */
    private static boolean agree(Comparing comparing, Expr equality) {
        Comparing equal = ((Op.Compare) equality.op()).comparing();
        boolean texts = equality.operand(0).affinity() == Affinity.TEXT
                && equality.operand(1).affinity() == Affinity.TEXT;
        return equal.collation().isSame(comparing.collation())
                && (equal.affinity() == comparing.affinity() || (texts && comparing.affinity() == Affinity.TEXT));
    }
}
