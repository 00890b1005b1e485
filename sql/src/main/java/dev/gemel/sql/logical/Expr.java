package dev.gemel.sql.logical;

import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Comparing;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A bound expression: an operation on operands, and what follows from them. Subtrees may be shared. */
public final class Expr {
    /** Gives what stands in for an expression. */
    public interface Mapping {
        Expr apply(Expr expression);
    }

    private static final int VOLATILE = 1;
    private static final int USER_CODE = 2;
    private static final int PARAMETER = 4;
    private static final int SUBQUERY = 8;
    private static final int CORRELATED = 16;
    private static final int MAY_FAIL = 32;
    private static final int[] NO_SOURCES = {};

    public static final Expr NULL = literal(null);

    private final Op op;
    private final List<Expr> operands;
    private final int traits;
    private final int weight;
    private final @Nullable Collation explicitCollation;

    /** The sources that it reads, in ascending order. */
    private final int[] sources;

    private Expr(Op op, List<Expr> operands) {
        this.op = op;
        this.operands = operands;
        int all = traitsOf(op);
        long nodes = 1;
        Collation first = null;
        int[] read = op instanceof Op.ColumnRef column ? new int[] {column.source()} : NO_SOURCES;
        for (Expr operand : operands) {
            all |= operand.traits;
            nodes += operand.weight;
            first = first != null ? first : operand.explicitCollation;
            read = union(read, operand.sources);
        }
        traits = all;
        weight = (int) Math.min(Integer.MAX_VALUE, nodes);
        sources = op instanceof Op.Let let ? without(read, let.source()) : read;
        explicitCollation = op instanceof Op.Retype retype
                ? retype.explicit()
                : op instanceof Op.In ? operands.get(0).explicitCollation : op instanceof Op.FirstRow ? null : first;
    }

    public static Expr of(Op op, List<Expr> operands) {
        return new Expr(op, List.copyOf(operands));
    }

    public static Expr of(Op op, Expr... operands) {
        return new Expr(op, List.of(operands));
    }

    /** Takes null, a Long, a Double, a String or a byte[]. */
    public static Expr literal(@Nullable Object value) {
        return of(new Op.Literal(new Value().setObject(value)));
    }

    public static Expr column(int source, int index, Affinity affinity, @Nullable Collation collation) {
        return of(new Op.ColumnRef(source, index, affinity, collation));
    }

    /** A column whose affinity and collation no longer matter, since everything that reads it has been bound. */
    public static Expr column(int source, int index) {
        return column(source, index, Affinity.NONE, null);
    }

    private static int traitsOf(Op op) {
        if (op instanceof Op.ColumnRef) {
            return 0;
        } else if (op instanceof Op.Compare compare) {
            return traitsOf(compare.comparing().collation());
        } else if (op instanceof Op.Parameter) {
            return PARAMETER;
        } else if (op instanceof Op.FunctionCall call) {
            return (call.function().deterministic() ? 0 : VOLATILE)
                    | (call.builtIn() ? traitsOf(call.collation()) : USER_CODE)
                    | (call.needsOnlyOutline() ? 0 : MAY_FAIL);
        } else if (op instanceof Op.FirstRow first) {
            return traitsOf(first.subquery());
        } else if (op instanceof Op.In in) {
            return traitsOf(in.subquery()) | traitsOf(in.comparings());
        } else if (op instanceof Op.CompareRows rows) {
            return traitsOf(rows.comparings());
        }
        return op instanceof Op.Raise
                ? VOLATILE
                : op instanceof Op.Binary binary && binary.operator() == Operator.CONCAT ? MAY_FAIL : 0;
    }

    private static int traitsOf(Collation collation) {
        return collation.isBuiltIn() ? 0 : USER_CODE;
    }

    private static int traitsOf(List<Comparing> comparings) {
        int all = 0;
        for (Comparing comparing : comparings) {
            all |= traitsOf(comparing.collation());
        }
        return all;
    }

    /** One without arguments runs once in an execution, so what it calls does not make the expression vary. */
    private static int traitsOf(Subquery subquery) {
        if (subquery.isCorrelated()) {
            return SUBQUERY | CORRELATED | (subquery.isDeterministic() ? 0 : VOLATILE);
        }
        return subquery.query() instanceof Values list && list.computed().isEmpty() ? 0 : SUBQUERY;
    }

    private static int[] union(int[] a, int[] b) {
        if (a.length == 0 || b.length == 0 || Arrays.equals(a, b)) {
            return a.length == 0 ? b : a;
        }
        int[] all = new int[a.length + b.length];
        int count = 0;
        for (int i = 0, j = 0; i < a.length || j < b.length; count++) {
            all[count] = j == b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j];
            i += i < a.length && a[i] == all[count] ? 1 : 0;
            j += j < b.length && b[j] == all[count] ? 1 : 0;
        }
        return Arrays.copyOf(all, count);
    }

    private static int[] without(int[] all, int source) {
        int at = Arrays.binarySearch(all, source);
        if (at < 0) {
            return all;
        }
        int[] rest = Arrays.copyOf(all, all.length - 1);
        System.arraycopy(all, at + 1, rest, at, rest.length - at);
        return rest;
    }

    public Op op() {
        return op;
    }

    public List<Expr> operands() {
        return operands;
    }

    public Expr operand(int index) {
        return operands.get(index);
    }

    public boolean is(Op.Plain operation) {
        return operation.equals(op);
    }

    /** The value of a literal, else null. */
    public @Nullable Value literalValue() {
        return op instanceof Op.Literal literal ? literal.value() : null;
    }

    public boolean isNullLiteral() {
        return op instanceof Op.Literal literal && literal.value().isNull();
    }

    /** The subquery that it runs itself, if any. */
    public @Nullable Subquery subquery() {
        return op instanceof Op.FirstRow first ? first.subquery() : op instanceof Op.In in ? in.subquery() : null;
    }

    /** The operands that are its subquery's arguments. */
    public List<Expr> subqueryArguments() {
        return op instanceof Op.In in ? operands.subList(in.comparings().size(), operands.size()) : operands;
    }

    public boolean isDeterministic() {
        return (traits & VOLATILE) == 0;
    }

    /** Whether nobody can tell how often, when or on which thread it is evaluated. */
    public boolean isPure() {
        return (traits & (VOLATILE | USER_CODE)) == 0;
    }

    /** Whether it has one value throughout an execution. */
    public boolean isConstant() {
        return sources.length == 0 && isDeterministic();
    }

    /** Whether a planner can evaluate it, given the columns that it reads. */
    public boolean isKnownToPlanner() {
        return (traits & ~MAY_FAIL) == 0;
    }

    /** Whether it matters for which rows it is evaluated: it may throw, or do more than compute a value. */
    public boolean mayFail() {
        return (traits & (MAY_FAIL | VOLATILE | USER_CODE | SUBQUERY)) != 0;
    }

    public boolean hasSubquery() {
        return (traits & SUBQUERY) != 0;
    }

    public boolean hasCorrelatedSubquery() {
        return (traits & CORRELATED) != 0;
    }

    /** The number of its nodes, counting a shared one at each use. */
    public int weight() {
        return weight;
    }

    public Affinity affinity() {
        if (op instanceof Op.ColumnRef column) {
            return column.affinity();
        } else if (op instanceof Op.Retype retype) {
            return retype.affinity();
        } else if (op instanceof Op.Convert convert) {
            return convert.target();
        }
        return op instanceof Op.FirstRow first ? first.affinity() : Affinity.NONE;
    }

    /** That of a COLLATE within it, the leftmost first. */
    public @Nullable Collation explicitCollation() {
        return explicitCollation;
    }

    /** The explicit collation, else that of the column which it is, else null. */
    public @Nullable Collation collation() {
        if (op instanceof Op.ColumnRef column) {
            return column.collation();
        } else if (op instanceof Op.Retype retype) {
            return retype.collation();
        }
        return op instanceof Op.Convert ? operand(0).collation() : explicitCollation;
    }

    public Collation collationOrBinary() {
        Collation collation = collation();
        return collation != null ? collation : Collation.BINARY;
    }

    /** The expression that gives the value, under any wrappers that only change its collation or affinity. */
    public Expr core() {
        return op instanceof Op.Retype retype && retype.kind() != Op.Retype.Kind.PLUS
                ? operand(0).core()
                : this;
    }

    /** The position of the column of that source which it is, else -1. */
    public int columnOf(int source) {
        return core().op instanceof Op.ColumnRef column && column.source() == source ? column.index() : -1;
    }

    /** Whether the two always have the same value. */
    @SuppressWarnings("ReferenceEquality") // an operation that cannot be compared is still the same as itself
    public boolean isSame(Expr other) {
        if (equals(other)) {
            return true;
        }
        if (weight != other.weight
                || operands.size() != other.operands.size()
                || !(op == other.op || op.isSame(other.op))) {
            return false;
        }
        for (int i = 0; i < operands.size(); i++) {
            if (!operand(i).isSame(other.operand(i))) {
                return false;
            }
        }
        return isDeterministic();
    }

    /** The position of the first of {@code all} that {@linkplain #isSame is the same}, or -1. */
    public int indexIn(List<Expr> all) {
        for (int i = 0; i < all.size(); i++) {
            if (isSame(all.get(i))) {
                return i;
            }
        }
        return -1;
    }

    public int sourceCount() {
        return sources.length;
    }

    public int source(int index) {
        return sources[index];
    }

    public boolean reads(int source) {
        return Arrays.binarySearch(sources, source) >= 0;
    }

    /** Whether it reads this source and no other. */
    public boolean readsOnly(int source) {
        return sources.length == 1 && sources[0] == source;
    }

    public boolean readsAny(BitSet some) {
        for (int source : sources) {
            if (some.get(source)) {
                return true;
            }
        }
        return false;
    }

    /** Adds the positions of the columns that it reads of one source. */
    public void collectColumns(int source, BitSet into) {
        if (op instanceof Op.ColumnRef column && column.source() == source) {
            into.set(column.index());
        } else if (reads(source)) {
            for (Expr operand : operands) {
                operand.collectColumns(source, into);
            }
        }
    }

    /** The same operation on mapped operands. It is this expression if none of them changes. */
    public Expr mapOperands(Mapping mapping) {
        List<Expr> mapped = mapAll(operands, mapping);
        return mapped.equals(operands) ? this : of(op, mapped);
    }

    public static List<Expr> mapAll(List<Expr> all, Mapping mapping) {
        List<Expr> mapped = new ArrayList<>(all.size());
        for (Expr each : all) {
            mapped.add(mapping.apply(each));
        }
        return mapped;
    }

    @Override
    public String toString() {
        return ExprText.of(this);
    }
}
