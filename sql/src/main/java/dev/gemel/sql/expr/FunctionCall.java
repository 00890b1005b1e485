package dev.gemel.sql.expr;

import dev.gemel.sql.function.Scalar;
import dev.gemel.sql.value.Value;
import java.util.List;

/** A call of a scalar function. */
public final class FunctionCall extends Expr {
    private final String name;
    private final Scalar function;
    private final Expr[] arguments;
    private final Value[] values;

    /** The name is in lower case. */
    public FunctionCall(String name, Scalar function, List<Expr> arguments, boolean deterministic) {
        super(arguments, deterministic);
        this.name = name;
        this.function = function;
        this.arguments = arguments.toArray(new Expr[0]);
        this.values = new Value[arguments.size()];
    }

    public String name() {
        return name;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public Value eval() {
        for (int i = 0; i < arguments.length; i++) {
            Value value = arguments[i].eval();
            if (values[i] != value) {
                values[i] = value;
            }
        }
        return function.call(values);
    }

    @Override
    protected Object signature() {
        return name;
    }
}
