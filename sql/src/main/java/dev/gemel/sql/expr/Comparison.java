package dev.gemel.sql.expr;

import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Value;
import java.util.List;

/** {@code =}, {@code <}, {@code IS} and their kin. */
public final class Comparison extends Condition {
    private final Operator operator;
    private final Expr left;
    private final Expr right;
    private final Comparing comparing;
    private final Value leftScratch = new Value();
    private final Value rightScratch = new Value();

    /** Bits 0, 1 and 2 say whether less, equal and greater satisfy the operator. */
    private final int accepted;

    public Comparison(Operator operator, Expr left, Expr right) {
        this(operator, left, right, Comparing.of(left, right));
    }

    public Comparison(Operator operator, Expr left, Expr right, Comparing comparing) {
        super(left, right);
        this.operator = operator;
        this.left = left;
        this.right = right;
        this.comparing = comparing;
        this.accepted = switch (operator) {
            case LESS -> 0b001;
            case EQUAL, IS -> 0b010;
            case LESS_EQUAL -> 0b011;
            case GREATER -> 0b100;
            case GREATER_EQUAL -> 0b110;
            default -> 0b101;
        };
    }

    public Operator operator() {
        return operator;
    }

    public Expr left() {
        return left;
    }

    public Expr right() {
        return right;
    }

    /** The same condition with its operands swapped. */
    public Comparison mirrored() {
        Expr first = right;
        Expr second = left;
        return new Comparison(operator.mirrored(), first, second, comparing);
    }

    public Comparing comparing() {
        return comparing;
    }

    @Override
    public int truth() {
        Value a = left.eval();
        Value b = right.eval();
        return a.type() == Value.INTEGER && b.type() == Value.INTEGER
                ? truthFor(a.integer(), b.integer())
                : truthFor(a, b);
    }

    /** Its truth if the operands had these values. */
    public int truthFor(long a, long b) {
        return accepted >> (Integer.signum(Long.compare(a, b)) + 1) & 1;
    }

    public int truthFor(Value a, Value b) {
        if ((a.isNull() || b.isNull()) && operator != Operator.IS && operator != Operator.IS_NOT) {
            return UNKNOWN;
        }
        if (a.type() == Value.TEXT || b.type() == Value.TEXT) {
            a = comparing.convert(a, leftScratch);
            b = comparing.convert(b, rightScratch);
        }
        return accepted >> (Integer.signum(a.compare(b, comparing.collation())) + 1) & 1;
    }

    @Override
    protected Object signature() {
        return List.of(operator, comparing.affinity(), comparing.collation());
    }
}
