package dev.gemel.sql.eval;

import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.NumberText;
import dev.gemel.sql.value.Value;

/** The arithmetic and bit operators. Integers that overflow become reals, and division by zero is NULL. */
public final class Arithmetic {
    private final Operator operator;

    private final Value result = new Value();
    private final Value leftNumber = new Value();
    private final Value rightNumber = new Value();

    public Arithmetic(Operator operator) {
        this.operator = operator;
    }

    Evaluator of(Evaluator left, Evaluator right) {
        return new Evaluator() {
            @Override
            public Value eval() {
                return valueFor(left.eval(), right.eval());
            }
        };
    }

    /** The result is valid until the next call. */
    public Value valueFor(Value a, Value b) {
        return a.type() == Value.INTEGER && b.type() == Value.INTEGER
                ? integers(a.integer(), b.integer())
                : mixed(a, b);
    }

    private Value mixed(Value a, Value b) {
        if (a.isNull() || b.isNull()) {
            return result.setNull();
        }
        if (operator.compareTo(Operator.SHIFT_RIGHT) <= 0) {
            return integers(a.asLong(), b.asLong());
        }
        Value x = number(a, leftNumber);
        Value y = number(b, rightNumber);
        if (x.type() == Value.INTEGER && y.type() == Value.INTEGER) {
            return integers(x.integer(), y.integer());
        }
        if (operator == Operator.REMAINDER) {
            return b.asLong() == 0 ? result.setNull() : result.setDouble((double) (a.asLong() % b.asLong()));
        }
        return reals(x.asDouble(), y.asDouble());
    }

    private static Value number(Value value, Value scratch) {
        if (value.isNumber()) {
            return value;
        }
        NumberText.parse(value, scratch);
        return scratch;
    }

    private Value integers(long a, long b) {
        // Small enough to be inlined in a loop, which can then test the operator once.
        if (operator == Operator.ADD && ((a ^ (a + b)) & (b ^ (a + b))) >= 0) {
            return result.setLong(a + b);
        } else if (operator == Operator.SUBTRACT && ((a ^ b) & (a ^ (a - b))) >= 0) {
            return result.setLong(a - b);
        } else if (operator == Operator.MULTIPLY && Math.multiplyHigh(a, b) == (a * b) >> 63) {
            return result.setLong(a * b);
        } else if (operator == Operator.REMAINDER && b != 0) {
            return result.setLong((a | b) >>> 31 == 0 ? (int) a % (int) b : a % b);
        } else if (operator == Operator.DIVIDE && b != 0 && (b != -1 || a != Long.MIN_VALUE)) {
            return result.setLong(a / b);
        }
        return otherIntegers(a, b);
    }

    private Value otherIntegers(long a, long b) {
        return switch (operator) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE -> reals((double) a, (double) b);
            case REMAINDER -> result.setNull();
            case BIT_AND -> result.setLong(a & b);
            case BIT_OR -> result.setLong(a | b);
            default ->
                result.setLong(shift(a, Math.max(-64, Math.min(64, b)) * (operator == Operator.SHIFT_LEFT ? 1 : -1)));
        };
    }

    private static long shift(long value, long leftwards) {
        return leftwards == 64 ? 0 : leftwards >= 0 ? value << leftwards : value >> Math.min(63, -leftwards);
    }

    private Value reals(double a, double b) {
        return switch (operator) {
            case ADD -> result.setDouble(a + b);
            case SUBTRACT -> result.setDouble(a - b);
            case MULTIPLY -> result.setDouble(a * b);
            default -> b == 0 ? result.setNull() : result.setDouble(a / b);
        };
    }
}
