package dev.gemel.sql.exec;

import dev.gemel.sql.eval.Evaluator;

/** See {@link Node.Precondition}. */
final class Precondition extends Operator {
    private final Operator input;
    private final Evaluator[] conditions;
    private boolean holds;

    Precondition(Operator input, Evaluator[] conditions) {
        this.input = input;
        this.conditions = conditions;
    }

    @Override
    void open() {
        holds = Evaluator.hold(conditions);
        if (holds) {
            input.open();
        }
    }

    @Override
    boolean next() {
        return holds && input.next();
    }

    @Override
    long skip(long rows) {
        return holds ? input.skip(rows) : 0;
    }
}
