package dev.gemel.sql.eval;

import dev.gemel.sql.value.Value;

/** {@code ||}. */
final class Concatenation extends Evaluator {
    private final Evaluator left;
    private final Evaluator right;
    private final Value result = new Value();
    private final Value leftText = new Value();
    private final Value rightText = new Value();

    Concatenation(Evaluator left, Evaluator right) {
        this.left = left;
        this.right = right;
    }

    @Override
    public Value eval() {
        Value a = left.eval().withBytes(leftText);
        Value b = right.eval().withBytes(rightText);
        if (a.isNull() || b.isNull()) {
            return result.setNull();
        }
        byte[] bytes = result.reserve(Value.TEXT, (long) a.length() + b.length());
        System.arraycopy(a.array(), a.offset(), bytes, 0, a.length());
        System.arraycopy(b.array(), b.offset(), bytes, a.length(), b.length());
        return result;
    }
}
