package dev.gemel.sql.logical;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Moves values into a new source. It replaces each column of certain sources, and each of certain whole expressions,
 * by a column of the new one, and lists what those columns must hold. That is how a subquery gets its arguments, and
 * how values are carried across a grouping or a sort.
 */
public final class Lifting implements Expr.Mapping {
    private final BitSet from;
    private final List<Expr> wholes;
    private final int into;
    private final List<Expr> lifted = new ArrayList<>();

    public Lifting(BitSet from, List<Expr> wholes, int into) {
        this.from = from;
        this.wholes = wholes;
        this.into = into;
    }

    @Override
    public Expr apply(Expr expression) {
        if (!expression.readsAny(from) && !wholes.contains(expression)) {
            return expression;
        } else if (!(expression.op() instanceof Op.ColumnRef) && expression.indexIn(wholes) < 0) {
            return expression.mapOperands(this);
        }
        int index = expression.indexIn(lifted);
        if (index < 0) {
            index = lifted.size();
            lifted.add(expression);
        }
        return Expr.column(into, index, expression.affinity(), expression.collation());
    }

    /** What the new source's columns hold, so far. */
    public List<Expr> lifted() {
        return lifted;
    }
}
