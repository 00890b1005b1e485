package dev.gemel.sql.eval;

/** AND or OR of any number of operands. */
final class Junction extends Condition {
    private final Evaluator[] operands;

    /** The value of an operand that settles the result. */
    private final int decisive;

    Junction(Evaluator[] operands, int decisive) {
        this.operands = operands;
        this.decisive = decisive;
    }

    @Override
    public int truth() {
        int result = 1 - decisive;
        for (Evaluator operand : operands) {
            int truth = operand.truth();
            if (truth == decisive) {
                return truth;
            }
            result = truth == UNKNOWN ? UNKNOWN : result;
        }
        return result;
    }
}
