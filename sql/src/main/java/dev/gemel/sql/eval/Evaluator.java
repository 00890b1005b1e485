package dev.gemel.sql.eval;

import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** An expression in one execution. It has registers of its own. */
public abstract class Evaluator {
    public static final int FALSE = 0;
    public static final int TRUE = 1;
    public static final int UNKNOWN = -1;

    /** The register must not be changed. It is valid until this is evaluated again, or a row that it reads moves. */
    public abstract Value eval();

    /** {@link #TRUE}, {@link #FALSE} or {@link #UNKNOWN}. */
    public int truth() {
        Value value = eval();
        return value.isNull() ? UNKNOWN : value.isTrue() ? TRUE : FALSE;
    }

    /** The register that {@link #eval} always gives without doing anything, or null. */
    @Nullable
    Value fixedRegister() {
        return null;
    }

    /** Whether all the conditions are true. */
    public static boolean hold(Evaluator[] conditions) {
        for (Evaluator condition : conditions) {
            if (condition.truth() != TRUE) {
                return false;
            }
        }
        return true;
    }

    /** Reads a register that someone else sets. */
    public static Evaluator of(Value register) {
        return new Constant(register);
    }

    private static final class Constant extends Evaluator {
        private final Value value;

        Constant(Value value) {
            this.value = value;
        }

        @Override
        public Value eval() {
            return value;
        }

        @Override
        Value fixedRegister() {
            return value;
        }
    }
}
