package dev.gemel.sql.logical;

import java.util.IdentityHashMap;

/**
 * Maps one object to one object. A result such as {@code random()} that is also a term of ORDER BY or GROUP BY has one
 * value for both, and only being the same object says so.
 */
public final class OncePerExpression implements Expr.Mapping {
    private final Expr.Mapping mapping;
    private final IdentityHashMap<Expr, Expr> known = new IdentityHashMap<>(4);

    public OncePerExpression(Expr.Mapping mapping) {
        this.mapping = mapping;
    }

    @Override
    public Expr apply(Expr expression) {
        Expr mapped = known.get(expression);
        if (mapped == null) {
            mapped = mapping.apply(expression);
            known.put(expression, mapped);
        }
        return mapped;
    }
}
