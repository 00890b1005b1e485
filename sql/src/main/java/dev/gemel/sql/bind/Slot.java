package dev.gemel.sql.bind;

import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.logical.Expr;
import java.util.function.Supplier;

/**
 * A column that a name can mean.
 *
 * @param value makes its expression, and so marks it as used
 * @param hidden whether {@code *} leaves it out
 */
record Slot(String name, Supplier<Expr> value, ResultColumn origin, boolean hidden) {
    Slot withValue(Supplier<Expr> other) {
        return new Slot(name, other, origin, hidden);
    }
}
