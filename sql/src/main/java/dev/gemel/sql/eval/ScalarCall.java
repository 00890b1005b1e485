package dev.gemel.sql.eval;

import dev.gemel.sql.function.CallSite;
import dev.gemel.sql.function.Scalar;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.spill.Holder;
import dev.gemel.sql.value.Value;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A call of a scalar function. */
final class ScalarCall extends Evaluator {
    private final Scalar function;
    private final Evaluator[] arguments;
    private final Value[] values;

    /** The arguments that have to be evaluated. Literals, parameters and the values of a batch's row do not. */
    private final int[] computed;

    private ScalarCall(Scalar function, Evaluator[] arguments) {
        this.function = function;
        this.arguments = arguments;
        this.values = new Value[arguments.length];
        int[] positions = new int[arguments.length];
        int count = 0;
        for (int i = 0; i < arguments.length; i++) {
            Value register = arguments[i].fixedRegister();
            if (register == null) {
                positions[count++] = i;
            } else {
                values[i] = register;
            }
        }
        this.computed = Arrays.copyOf(positions, count);
    }

    static Evaluator of(Op.FunctionCall op, Expr expression, Evaluator[] arguments, Execution execution) {
        CallSite site = new CallSite(execution.context(), arguments.length, op.collation(), op.storedIn());
        ScalarCall call = new ScalarCall(op.function().instantiate(site), arguments);
        if (op.inQuery() && expression.isConstant()) {
            return new Remembered(call, execution);
        }
        return op.needsOnlyOutline() && arguments[0] instanceof ColumnReader column
                ? new OfOutline(op.name(), call, column)
                : call;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // spares the collector's barrier
    public Value eval() {
        for (int i : computed) {
            Value value = arguments[i].eval();
            if (values[i] != value) {
                values[i] = value;
            }
        }
        return function.call(values);
    }

    /** A call with constant arguments, which is made once in each execution. */
    private static final class Remembered extends Evaluator implements Holder {
        private final Evaluator call;
        private final Execution execution;
        private @Nullable Value result;

        Remembered(Evaluator call, Execution execution) {
            this.call = call;
            this.execution = execution;
        }

        @Override
        public Value eval() {
            if (result == null) {
                result = call.eval();
                execution.hold(this);
            }
            return result;
        }

        @Override
        public void clear() {
            result = null;
        }
    }

    /** The length or type of a column, for which a large value need not be fetched. */
    private static final class OfOutline extends Evaluator {
        private final String name;
        private final Evaluator call;
        private final ColumnReader column;
        private final Value scratch = new Value();

        OfOutline(String name, Evaluator call, ColumnReader column) {
            this.name = name;
            this.call = call;
            this.column = column;
        }

        @Override
        public Value eval() {
            if (!column.outline(scratch).equals(scratch) || (scratch.type() == Value.TEXT && name.equals("length"))) {
                return call.eval();
            }
            return name.equals("typeof") ? scratch.setText(scratch.typeName()) : scratch.setLong(scratch.length());
        }
    }
}
