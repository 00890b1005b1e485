package dev.gemel.sql.logical;

import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Comparing;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the compound expressions whose form or type follows from their operands. */
public final class Exprs {
    private Exprs() {}

    public static Expr and(List<Expr> operands) {
        return operands.size() == 1 ? operands.get(0) : Expr.of(Op.Plain.AND, spread(operands, Op.Plain.AND));
    }

    public static Expr or(List<Expr> operands) {
        return operands.size() == 1 ? operands.get(0) : Expr.of(Op.Plain.OR, spread(operands, Op.Plain.OR));
    }

    /** The operands of an AND, or else the expression alone. */
    public static List<Expr> conjuncts(Expr expression) {
        return expression.is(Op.Plain.AND) ? expression.operands() : List.of(expression);
    }

    /** The operands of an OR, or else the expression alone. */
    public static List<Expr> disjuncts(Expr expression) {
        return expression.is(Op.Plain.OR) ? expression.operands() : List.of(expression);
    }

    private static List<Expr> spread(List<Expr> operands, Op.Plain junction) {
        List<Expr> all = new ArrayList<>();
        for (Expr operand : operands) {
            all.addAll(operand.is(junction) ? operand.operands() : List.of(operand));
        }
        return all;
    }

    public static Expr compare(Operator operator, Expr left, Expr right) {
        return Expr.of(new Op.Compare(operator, comparing(left, right)), left, right);
    }

    public static Expr isNotNull(Expr value) {
        return Expr.of(
                new Op.Compare(Operator.IS_NOT, new Comparing(Affinity.BLOB, Collation.BINARY)), value, Expr.NULL);
    }

    public static Comparing comparing(Expr left, Expr right) {
        Collation collation = left.explicitCollation();
        collation = collation != null ? collation : right.explicitCollation();
        collation = collation != null ? collation : left.collation();
        return new Comparing(
                left.affinity().comparedWith(right.affinity()),
                collation != null ? collation : right.collationOrBinary());
    }

    public static Expr in(List<Expr> left, List<Comparing> comparings, Query rows, SourceIds ids) {
        Subquery.Closed closed = Subquery.close(rows, ids);
        return Expr.of(new Op.In(closed.subquery(), List.copyOf(comparings)), concat(left, closed.arguments()));
    }

    /** {@code value} where the condition holds, and NULL elsewhere. */
    public static Expr onlyIf(Expr condition, Expr value) {
        return Expr.of(Op.Plain.CASE, condition, value, Expr.NULL);
    }

    public static Expr collate(Expr operand, Collation collation) {
        return Expr.of(new Op.Retype(Op.Retype.Kind.COLLATE, operand.affinity(), collation, collation), operand);
    }

    public static Expr plus(Expr operand) {
        return Expr.of(
                new Op.Retype(Op.Retype.Kind.PLUS, Affinity.NONE, operand.collation(), operand.explicitCollation()),
                operand);
    }

    /** An expression that stands for a column, whose collation is never explicit. */
    public static Expr asColumn(Expr operand, Affinity affinity, @Nullable Collation collation) {
        return operand.op() instanceof Op.ColumnRef
                        && operand.affinity() == affinity
                        && affinity.compareTo(Affinity.TEXT) >= 0
                ? operand
                : Expr.of(new Op.Retype(Op.Retype.Kind.COLUMN, affinity, collation, null), operand);
    }

    public static List<Expr> concat(List<Expr> first, List<Expr> second) {
        List<Expr> all = new ArrayList<>(first);
        all.addAll(second);
        return all;
    }

    /** The first {@code count} columns of a source. */
    public static List<Expr> columns(int source, int count) {
        List<Expr> all = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            all.add(Expr.column(source, i));
        }
        return all;
    }

    /** The positions of the columns that the expressions read of one source. */
    public static BitSet columnsRead(List<Expr> readers, int source) {
        BitSet read = new BitSet();
        for (Expr reader : readers) {
            reader.collectColumns(source, read);
        }
        return read;
    }
}
