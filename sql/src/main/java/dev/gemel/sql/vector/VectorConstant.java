package dev.gemel.sql.vector;

import dev.gemel.sql.eval.Evaluator;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;

/** An expression that reads nothing of the batch. */
final class VectorConstant extends VectorExpr {
    private final Evaluator evaluator;

    /** What the vector was last filled with, and how far. */
    private final Value value = new Value();

    private int filled;

    VectorConstant(Evaluator evaluator) {
        this.evaluator = evaluator;
    }

    /** Its value when it was last evaluated. */
    Value value() {
        return value;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // the vector points into the array, so its content cannot be out of date
    public Vector eval(int[] rows, int count) {
        Value now = evaluator.eval();
        boolean same = now.type() == value.type()
                && now.integer() == value.integer()
                && (now.type() < Value.TEXT
                        || (now.array() == value.array()
                                && now.offset() == value.offset()
                                && now.length() == value.length()));
        if (!same || filled <= rows[count - 1]) {
            filled = rows[count - 1] + 1;
            result.fill(filled, value.set(now));
        }
        return result;
    }
}
