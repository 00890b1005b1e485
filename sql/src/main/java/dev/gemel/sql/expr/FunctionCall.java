package dev.gemel.sql.expr;

import dev.gemel.sql.function.Scalar;
import dev.gemel.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A call of a scalar function. */
public final class FunctionCall extends Expr {
    private final String name;
    private final Scalar function;
    private final Expr[] arguments;
    private final Value[] values;
    private final @Nullable Remembered remembered;

    /**
     * @param name in lower case
     * @param run if given, a call whose arguments are constant is made once in each execution
     */
    public FunctionCall(String name, Scalar function, List<Expr> arguments, boolean deterministic, @Nullable Run run) {
        super(arguments, deterministic);
        this.name = name;
        this.function = function;
        this.arguments = arguments.toArray(new Expr[0]);
        this.values = new Value[arguments.size()];
        this.remembered = run != null && isConstant() ? new Remembered(run) : null;
    }

    public String name() {
        return name;
    }

    public Scalar function() {
        return function;
    }

    @Override
    public Value eval() {
        return remembered != null ? remembered.get() : call();
    }

    @SuppressWarnings("ReferenceEquality")
    private Value call() {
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

    private final class Remembered extends Held {
        private @Nullable Value result;

        Remembered(Run run) {
            super(run);
        }

        Value get() {
            if (result == null) {
                hold();
                result = call();
            }
            return result;
        }

        @Override
        protected void clear() {
            result = null;
        }
    }
}
