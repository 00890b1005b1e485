package dev.gemel.sql.eval;

/** NOT, IS TRUE and the like: a table from one truth value to another. */
final class TruthTest extends Condition {
    private final Evaluator operand;
    private final int[] results;

    TruthTest(Evaluator operand, int ifUnknown, int ifFalse, int ifTrue) {
        this.operand = operand;
        this.results = new int[] {ifUnknown, ifFalse, ifTrue};
    }

    @Override
    public int truth() {
        return results[operand.truth() + 1];
    }
}
