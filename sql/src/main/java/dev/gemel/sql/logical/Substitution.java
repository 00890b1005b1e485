package dev.gemel.sql.logical;

import java.util.List;

/** Puts expressions in place of the columns of a source. */
public final class Substitution implements Expr.Mapping {
    private final int source;
    private final List<Expr> values;

    private final boolean asColumns;

    /** For the columns of a subquery, through which no value passes as JSON. */
    public Substitution(int source, List<Expr> values) {
        this(source, values, true);
    }

    private Substitution(int source, List<Expr> values, boolean asColumns) {
        this.source = source;
        this.values = values;
        this.asColumns = asColumns;
    }

    /** For a source that only passes values on. */
    public static Substitution ofValues(int source, List<Expr> values) {
        return new Substitution(source, values, false);
    }

    @Override
    public Expr apply(Expr expression) {
        if (!expression.reads(source)) {
            return expression;
        }
        if (!(expression.op() instanceof Op.ColumnRef column)) {
            return expression.mapOperands(this);
        }
        Expr value = values.get(column.index());
        return asColumns ? Exprs.asColumn(value, column.affinity(), column.collation()) : value;
    }
}
