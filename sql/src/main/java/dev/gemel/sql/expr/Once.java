package dev.gemel.sql.expr;

import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** Evaluates an operand once for a body that reads it several times, as BETWEEN and CASE do. */
public final class Once extends Expr {
    /** The operand's value, within the body. */
    private static final class Result extends Expr {
        private final Expr operand;
        private Value value = new Value();

        Result(Expr operand) {
            this.operand = operand;
        }

        @Override
        public Value eval() {
            return value;
        }

        @Override
        public Affinity affinity() {
            return operand.affinity();
        }

        @Override
        public @Nullable Collation collation() {
            return operand.collation();
        }

        @Override
        public @Nullable Collation explicitCollation() {
            return operand.explicitCollation();
        }
    }

    private final Result result;
    private final Expr body;

    private Once(Result result, Expr body) {
        super(result.operand, body);
        this.result = result;
        this.body = body;
    }

    /** What a body should read in place of {@code operand}: itself, if reading it twice costs nothing. */
    public static Expr standIn(Expr operand) {
        return operand.core() instanceof ColumnRef || operand.core() instanceof Constant
                ? operand
                : new Result(operand);
    }

    /** Completes a body that was built on the result of {@link #standIn}. */
    public static Expr around(Expr standIn, Expr body) {
        return standIn instanceof Result result ? new Once(result, body) : body;
    }

    @Override
    public Value eval() {
        result.value = result.operand.eval();
        return body.eval();
    }
}
