package dev.gemel.sql.eval;

import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;

/** The operations that decide when their operands are evaluated. */
final class Conditionals {
    private Conditionals() {}

    /** See {@link Op.Plain#CASE}. */
    static final class Case extends Evaluator {
        private final Evaluator[] operands;

        Case(Evaluator[] operands) {
            this.operands = operands;
        }

        @Override
        public Value eval() {
            int last = operands.length - 1;
            for (int i = 0; i < last; i += 2) {
                if (operands[i].truth() == TRUE) {
                    return operands[i + 1].eval();
                }
            }
            return operands[last].eval();
        }
    }

    static final class Coalesce extends Evaluator {
        private final Evaluator[] operands;

        Coalesce(Evaluator[] operands) {
            this.operands = operands;
        }

        @Override
        public Value eval() {
            Value value = operands[0].eval();
            for (int i = 1; i < operands.length && value.isNull(); i++) {
                value = operands[i].eval();
            }
            return value;
        }
    }

    /** See {@link Op.Let}. */
    static final class Let extends Evaluator {
        private final Registers row;
        private final Evaluator operand;
        private final Evaluator body;

        Let(Registers row, Evaluator operand, Evaluator body) {
            this.row = row;
            this.operand = operand;
            this.body = body;
        }

        @Override
        public Value eval() {
            row.put(0).set(operand.eval());
            return body.eval();
        }
    }
}
