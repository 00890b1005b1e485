package dev.gemel.sql.exec;

import dev.gemel.sql.eval.Evaluator;

/** The rows that meet all conditions. */
final class Filter extends Operator {
    private final Operator input;
    private final Evaluator[] conditions;

    Filter(Operator input, Evaluator[] conditions) {
        this.input = input;
        this.conditions = conditions;
    }

    @Override
    void open() {
        input.open();
    }

    @Override
    boolean next() {
        while (input.next()) {
            if (Evaluator.hold(conditions)) {
                return true;
            }
        }
        return false;
    }

    @Override
    boolean isAlwaysEmpty() {
        return input.isAlwaysEmpty();
    }

    @Override
    void invalidate() {
        input.invalidate();
    }
}
