package dev.gemel.sql.eval;

import dev.gemel.sql.logical.Op;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Value;

/** The operations that turn one value into another. */
final class Conversions {
    private Conversions() {}

    /** See {@link Op.Convert}. */
    static final class Convert extends Evaluator {
        private final Evaluator operand;
        private final Affinity target;
        private final boolean cast;
        private final Value result = new Value();

        Convert(Evaluator operand, Op.Convert op) {
            this.operand = operand;
            this.target = op.target();
            this.cast = op.cast();
        }

        @Override
        public Value eval() {
            return cast ? target.cast(operand.eval(), result) : target.apply(operand.eval(), result);
        }
    }

    /** Makes JSON ordinary text. */
    static final class PlainText extends Evaluator {
        private final Evaluator operand;
        private final Value plain = new Value();

        PlainText(Evaluator operand) {
            this.operand = operand;
        }

        @Override
        public Value eval() {
            Value value = operand.eval();
            return value.isJson() ? plain.set(value).markJson(false) : value;
        }

        @Override
        public int truth() {
            return operand.truth();
        }
    }

    /** {@code ~}. */
    static final class Complement extends Evaluator {
        private final Evaluator operand;
        private final Value result = new Value();

        Complement(Evaluator operand) {
            this.operand = operand;
        }

        @Override
        public Value eval() {
            Value value = operand.eval();
            return value.isNull() ? value : result.setLong(~value.asLong());
        }
    }
}
