package dev.gemel.sql.plan;

import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Comparing;
import dev.gemel.sql.expr.Comparison;
import dev.gemel.sql.expr.Constant;
import dev.gemel.sql.expr.Context;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.FunctionCall;
import dev.gemel.sql.expr.Junction;
import dev.gemel.sql.expr.Membership;
import dev.gemel.sql.expr.PatternEdge;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What follows from conditions being true. It may miss a consequence, but never claims a false one. */
final class Implication {
    private Implication() {}

    /** Whether {@code goal} is true of every row for which all the facts are. */
    static boolean holds(List<Expr> facts, Expr goal) {
        for (Expr part : Junction.conjuncts(goal)) {
            boolean shown = false;
            for (Expr option : Junction.disjuncts(part)) {
                for (Expr fact : facts) {
                    shown |= fact.isSame(part) || implies(fact, option);
                }
            }
            if (!shown) {
                return false;
            }
        }
        return true;
    }

    private static boolean implies(Expr fact, Expr goal) {
        if (fact.isSame(goal)) {
            return true;
        }
        if (!(goal instanceof Comparison wanted)) {
            return false;
        }
        Value literal = Constant.literalOf(wanted.right());
        if (wanted.operator() == Operator.IS_NOT && literal != null && literal.isNull()) {
            return neverNull(fact).stream().anyMatch(wanted.left().core()::isSame);
        }
        return fact instanceof Comparison known && known.mirrored().isSame(goal);
    }

    /** Operands that cannot be NULL if the fact is true. */
    static List<Expr> neverNull(Expr fact) {
        if (fact instanceof Comparison comparison && comparison.operator() != Operator.IS) {
            Value literal = Constant.literalOf(comparison.right());
            if (comparison.operator() != Operator.IS_NOT) {
                return List.of(comparison.left().core(), comparison.right().core());
            }
            return literal != null && literal.isNull()
                    ? List.of(comparison.left().core())
                    : List.of();
        }
        return fact instanceof Membership in ? List.of(in.left().get(0).core()) : List.of();
    }

    /** Further conditions that a search can use, and that are true wherever this one is. */
    static List<Expr> consequences(Expr condition, Context context) {
        if (condition instanceof FunctionCall call
                && (call.name().equals("like") || call.name().equals("glob"))
                && call.children().size() == 2
                && context.functions().isBuiltIn(call.name(), 2)) {
            return prefixRange(call, call.name().equals("like") && !context.caseSensitiveLike());
        }
        List<Expr> branches = Junction.disjuncts(condition);
        List<Expr> common = new ArrayList<>(branches.size() > 1 ? Junction.conjuncts(branches.get(0)) : List.of());
        for (int i = 1; i < branches.size() && !common.isEmpty(); i++) {
            List<Expr> facts = Junction.conjuncts(branches.get(i));
            common.removeIf(part -> facts.stream().noneMatch(part::isSame));
        }
        return common;
    }

    /**
     * What an OR asks of one relation alone, or null. Of {@code (a.x = 1 AND b.y = 2) OR (a.x = 3 AND b.y = 4)} that is
     * {@code a.x = 1 OR a.x = 3} for {@code a}.
     */
    static @Nullable Expr projection(Expr condition, Relation relation) {
        List<Expr> projected = new ArrayList<>();
        for (Expr branch : Junction.disjuncts(condition)) {
            List<Expr> own = new ArrayList<>();
            for (Expr part : Junction.conjuncts(branch)) {
                if (Bound.readsOnly(part, relation)) {
                    own.add(part);
                }
            }
            if (own.isEmpty()) {
                return null;
            }
            projected.add(Junction.and(own));
        }
        return Junction.or(projected);
    }

    /** A TEXT column can also hold blobs, which match as text but sort after it. */
    private static List<Expr> prefixRange(FunctionCall call, boolean foldsCase) {
        Expr pattern = call.children().get(0);
        Expr column = call.children().get(1).core();
        boolean glob = call.name().equals("glob");
        Expr least = new PatternEdge(pattern, glob, foldsCase, false);
        if (!(column instanceof ColumnRef reference && reference.row() instanceof TableRelation)
                || column.affinity() != Affinity.TEXT
                || !pattern.isConstant()
                || (Constant.literalOf(pattern) != null && least.eval().length() == 0)) {
            return List.of();
        }
        Comparing comparing = new Comparing(Affinity.TEXT, foldsCase ? Collation.NOCASE : Collation.BINARY);
        Expr text = Junction.and(List.of(
                new Comparison(Operator.GREATER_EQUAL, column, least, comparing),
                new Comparison(Operator.LESS, column, new PatternEdge(pattern, glob, foldsCase, true), comparing)));
        return List.of(Junction.or(List.of(
                text, new Comparison(Operator.GREATER_EQUAL, column, Constant.literal(new byte[0]), comparing))));
    }
}
