package dev.gemel.sql.expr;

import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A compiled expression. It has registers of its own, so it belongs to one program on one thread. */
public abstract class Expr {
    public static final int FALSE = 0;
    public static final int TRUE = 1;
    public static final int UNKNOWN = -1;

    private final List<Expr> children;
    private final boolean deterministic;
    private final int weight;
    private final @Nullable Collation explicitCollation;

    protected Expr(Expr... children) {
        this(List.of(children), true);
    }

    protected Expr(List<Expr> children, boolean deterministicItself) {
        this.children = children;
        boolean all = deterministicItself;
        Collation first = null;
        long nodes = 1;
        for (Expr child : children) {
            all &= child.isDeterministic();
            nodes += child.weight;
            first = first != null ? first : child.explicitCollation();
        }
        deterministic = all;
        weight = (int) Math.min(Integer.MAX_VALUE, nodes);
        explicitCollation = first;
    }

    /** The register must not be changed. It is valid until this is evaluated again, or a row that it reads moves. */
    public abstract Value eval();

    /** {@link #TRUE}, {@link #FALSE} or {@link #UNKNOWN}. */
    public int truth() {
        Value value = eval();
        return value.isNull() ? UNKNOWN : value.isTrue() ? TRUE : FALSE;
    }

    /** What it reads. For a subquery, these are its references to the queries around it. */
    public final List<Expr> children() {
        return children;
    }

    public final boolean isDeterministic() {
        return deterministic;
    }

    /** The number of its nodes, counting a shared one at each use. */
    public final int weight() {
        return weight;
    }

    public Affinity affinity() {
        return Affinity.NONE;
    }

    /** That of a COLLATE within it, the leftmost first. */
    public @Nullable Collation explicitCollation() {
        return explicitCollation;
    }

    /** The explicit collation, else that of the column which it is, else null. */
    public @Nullable Collation collation() {
        return explicitCollation();
    }

    public final Collation collationOrBinary() {
        Collation collation = collation();
        return collation != null ? collation : Collation.BINARY;
    }

    /** The expression that gives the value, under any wrappers that only change its collation or affinity. */
    public Expr core() {
        return this;
    }

    /** What tells it from others of its class with the same children, or null if it is like no other. */
    protected @Nullable Object signature() {
        return "";
    }

    /** Whether the two always have the same value. */
    public final boolean isSame(Expr other) {
        if (equals(other)) {
            return true;
        }
        Object signature = signature();
        if (getClass() != other.getClass()
                || signature == null
                || !signature.equals(other.signature())
                || children.size() != other.children.size()
                || !deterministic) {
            return false;
        }
        for (int i = 0; i < children.size(); i++) {
            if (!children.get(i).isSame(other.children.get(i))) {
                return false;
            }
        }
        return true;
    }

    /** Adds the columns that it reads. */
    public void collectColumns(Collection<ColumnRef> into) {
        for (Expr child : children) {
            child.collectColumns(into);
        }
    }

    /** Whether it has one value throughout an execution. */
    public final boolean isConstant() {
        List<ColumnRef> columns = new ArrayList<>();
        collectColumns(columns);
        return deterministic && columns.isEmpty();
    }

    /** Whether evaluating it may run a query. */
    public boolean hasCorrelatedSubquery() {
        for (Expr child : children) {
            if (child.hasCorrelatedSubquery()) {
                return true;
            }
        }
        return false;
    }

    /** Adds its own plan, if it is a subquery. */
    void explain(Explanation out, int parent) {}
}
