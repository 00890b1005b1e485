package dev.gemel.sql.rule;

import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.table.ColumnConstraint;
import java.util.ArrayList;
import java.util.List;

/**
 * Drops a LEFT JOIN of which no column is read, if it cannot change the number of rows.
 *
 * <pre>
 * SELECT a.x FROM a LEFT JOIN b ON b.id = a.b      SELECT a.x FROM a
 * </pre>
 */
final class DropUnusedJoins {
    private DropUnusedJoins() {}

    static Block apply(Block block) {
        Block result = block;
        for (int i = block.lastPreserved() < 0 ? block.from().size() - 1 : -1; i >= 0; i--) {
            Relation relation = result.from().get(i);
            if (relation.join() == From.Join.LEFT && (ignoresDuplicates(block) || matchesOneRow(relation))) {
                List<Relation> others = new ArrayList<>(result.from());
                others.remove(i);
                Block without = result.withJoin(others, result.where());
                result = without.outerSources().get(relation.source()) ? result : without;
            }
        }
        return result;
    }

    private static boolean ignoresDuplicates(Block block) {
        return block.grouping() == null && !block.duplicatesMatter();
    }

    private static boolean matchesOneRow(Relation relation) {
        List<ColumnConstraint> equalities = new ArrayList<>();
        for (Expr condition : relation.on()) {
            if (condition.op() instanceof Op.Compare compare
                    && compare.operator() == Operator.EQUAL
                    && condition.isDeterministic()) {
                for (int side = 0; side < 2; side++) {
                    int column = condition.operand(side).columnOf(relation.source());
                    if (column >= 0 && !condition.operand(1 - side).reads(relation.source())) {
                        equalities.add(new ColumnConstraint(
                                0, 0, column, ColumnConstraint.Kind.EQUAL, compare.comparing(), 1, 1));
                    }
                }
            }
        }
        return relation.content() instanceof Relation.TableRef ref
                && ref.table().hasUniqueKey(equalities);
    }
}
