package dev.gemel.sql.expr;

import dev.gemel.sql.value.Value;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** A literal, or a register that someone else sets: a parameter, say. */
public final class Constant extends Expr {
    private final Value value;
    private final boolean literal;

    private Constant(Value value, boolean literal) {
        this.value = value;
        this.literal = literal;
    }

    /** Takes null, a Long, a Double, a String or a byte[]. */
    public static Constant literal(@Nullable Object value) {
        return new Constant(new Value().setObject(value), true);
    }

    /** The register may change only between executions. */
    public static Constant parameter(Value register) {
        return new Constant(register, false);
    }

    /** The value of an expression that is a literal, else null. */
    public static @Nullable Value literalOf(Expr expression) {
        return expression instanceof Constant constant && constant.literal ? constant.value : null;
    }

    @Override
    public Value eval() {
        return value;
    }

    @Override
    protected Object signature() {
        return literal ? value.type() + new String(value.asBytes(), StandardCharsets.ISO_8859_1) : value;
    }
}
