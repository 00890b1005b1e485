package dev.gemel.sql.plan;

import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Comparison;
import dev.gemel.sql.expr.Constant;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.FunctionCall;
import dev.gemel.sql.expr.Junction;
import dev.gemel.sql.expr.Membership;
import dev.gemel.sql.expr.ValuesRows;
import dev.gemel.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Guesses at the share of rows that a condition lets through. */
final class Selectivity {
    static final double RANGE = 0.25;
    private static final double UNKNOWN = 0.5;
    private static final double ROWS_PER_VALUE = 10;

    private Selectivity() {}

    static double of(Expr condition, JoinGraph graph) {
        if (condition instanceof Comparison comparison) {
            return switch (comparison.operator()) {
                case EQUAL, IS ->
                    equality(comparison.left().core(), comparison.right().core(), graph);
                case NOT_EQUAL, IS_NOT -> 0.9;
                default -> isLeastBlob(comparison.right()) ? 0.001 : RANGE;
            };
        }
        if (condition instanceof Membership in) {
            double items = in.plan().rows() instanceof ValuesRows list ? list.count() : 25;
            return Math.min(UNKNOWN, items * equality(in.left().get(0).core(), Constant.literal(null), graph));
        }
        List<Expr> branches = Junction.disjuncts(condition);
        if (branches.size() == 1) {
            return condition instanceof FunctionCall ? RANGE : UNKNOWN;
        }
        double sum = 0;
        for (Expr branch : branches) {
            double product = 1;
            for (Expr part : Junction.conjuncts(branch)) {
                product *= of(part, graph);
            }
            sum += product;
        }
        return Math.min(0.9, sum);
    }

    private static boolean isLeastBlob(Expr expression) {
        Value literal = Constant.literalOf(expression);
        return literal != null && literal.type() == Value.BLOB && literal.length() == 0;
    }

    /** In a join, each value of the side that has fewer is taken to occur on the other side. */
    private static double equality(Expr left, Expr right, JoinGraph graph) {
        double known = Math.max(distinctValues(left, graph), distinctValues(right, graph));
        if (known > 0) {
            return 1 / known;
        }
        Relation a = relationOf(left, graph);
        Relation b = relationOf(right, graph);
        if (a != null && b != null && !a.equals(b)) {
            return 1 / Math.max(ROWS_PER_VALUE, Math.min(a.rows(), b.rows()) / 2);
        }
        Relation only = a != null ? a : b;
        Expr column = a != null ? left : right;
        if (only instanceof TableRelation table) {
            for (TableRelation.Tree tree : table.trees()) {
                if (tree.terms().get(0).isSame(column)) {
                    return ROWS_PER_VALUE / table.rows();
                }
            }
            // Only the order of a join hangs on it.
            int sampled = graph.size() > 1 ? table.sampledDistinctValues(((ColumnRef) column).column()) : 0;
            if (sampled > 0) {
                return 1.0 / sampled;
            }
        }
        return 1 / ROWS_PER_VALUE;
    }

    private static double distinctValues(Expr expression, JoinGraph graph) {
        Relation relation = relationOf(expression, graph);
        return relation == null ? 0 : relation.distinctValues(((ColumnRef) expression).column());
    }

    private static @Nullable Relation relationOf(Expr expression, JoinGraph graph) {
        return expression instanceof ColumnRef column && graph.owns(column.row()) ? (Relation) column.row() : null;
    }
}
