package dev.gemel.sql.logical;

import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.value.Collation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One aggregate of a query.
 *
 * @param name in lower case
 * @param collation see {@link CallSite}
 * @param distinctBy the collation of DISTINCT, or null without it
 */
public record AggregateCall(
        String name,
        SqlFunction.OfAggregate function,
        boolean builtIn,
        Collation collation,
        List<Expr> arguments,
        @Nullable Collation distinctBy,
        @Nullable Expr filter,
        List<SortKey> order) {
    /** Everything that it evaluates for a row: the arguments, the terms of the order, and the filter. */
    public List<Expr> inputs() {
        List<Expr> all = Exprs.concat(arguments, SortKey.values(order));
        if (filter != null) {
            all.add(filter);
        }
        return all;
    }

    /** Whether it is min or max, which choose the row that bare columns come from. */
    public boolean isExtreme() {
        return builtIn && (name.equals("min") || name.equals("max"));
    }

    public boolean countsRows() {
        return builtIn && name.equals("count") && inputs().isEmpty();
    }

    public boolean isSame(AggregateCall other) {
        List<Expr> own = inputs();
        List<Expr> others = other.inputs();
        boolean same = name.equals(other.name)
                && (distinctBy == null) == (other.distinctBy == null)
                && order.isEmpty()
                && other.order.isEmpty()
                && arguments.size() == other.arguments.size()
                && own.size() == others.size();
        for (int i = 0; same && i < own.size(); i++) {
            same = own.get(i).isSame(others.get(i));
        }
        return same;
    }

    public AggregateCall map(Expr.Mapping mapping) {
        return new AggregateCall(
                name,
                function,
                builtIn,
                collation,
                Expr.mapAll(arguments, mapping),
                distinctBy,
                filter == null ? null : mapping.apply(filter),
                SortKey.mapAll(order, mapping));
    }
}
