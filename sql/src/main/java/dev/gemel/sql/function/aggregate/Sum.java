package dev.gemel.sql.function.aggregate;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.value.NumberText;
import dev.gemel.sql.value.Value;

/**
 * The aggregates sum, total and avg. Integers add exactly. After the first real or overflow, the sum is a real with a
 * running correction (Kahan, Babuška and Neumaier).
 */
final class Sum extends PackedAggregate {
    enum Kind {
        SUM,
        TOTAL,
        AVERAGE
    }

    // The longs of a group.
    private static final int COUNT = 0;
    private static final int MODE = 1;
    private static final int VALUE = 2;
    private static final int CORRECTION = 3;
    private static final int WIDTH = 4;

    // The modes. An overflow is an error for sum, unless a real follows it.
    private static final int EXACT = 0;
    private static final int APPROXIMATE = 1;
    private static final int OVERFLOWED = 2;

    private final Kind kind;
    private final Value parsed = new Value();

    Sum(Kind kind) {
        super(WIDTH);
        this.kind = kind;
    }

    @Override
    public void step(int group, Value[] args) {
        add(group * WIDTH, args[0], 1);
    }

    @Override
    public boolean hasInverse() {
        return true;
    }

    @Override
    public void inverse(int group, Value[] args) {
        add(group * WIDTH, args[0], -1);
    }

    private void add(int at, Value argument, int sign) {
        if (argument.isNull()) {
            return;
        }
        state[at + COUNT] += sign;
        Value value = argument.type() == Value.TEXT && NumberText.parse(argument, parsed) ? parsed : argument;
        if (value.type() != Value.INTEGER) {
            if (sign > 0 || state[at + MODE] == EXACT) {
                approximate(at, APPROXIMATE);
            }
            addReal(at, sign * value.asDouble());
            return;
        }
        long term = value.integer();
        if (state[at + MODE] == EXACT) {
            long before = state[at + VALUE];
            long after = before + sign * term;
            if (((before ^ after) & (sign > 0 ? term ^ after : term ^ before)) >= 0) {
                state[at + VALUE] = after;
                return;
            }
            approximate(at, OVERFLOWED);
        }
        if (sign < 0 && term == Long.MIN_VALUE) {
            addInteger(at, Long.MAX_VALUE);
            addInteger(at, 1);
        } else {
            addInteger(at, sign * term);
        }
    }

    private void addInteger(int at, long term) {
        long low = lowPart(term);
        addReal(at, (double) (term - low));
        if (low != 0) {
            addReal(at, (double) low);
        }
    }

    /** What to take off an integer so that the rest is exact as a real. */
    private static long lowPart(long integer) {
        return integer <= -(1L << 52) || integer >= 1L << 52 ? integer % (1 << 14) : 0;
    }

    private void approximate(int at, int mode) {
        if (state[at + MODE] == EXACT) {
            long low = lowPart(state[at + VALUE]);
            state[at + VALUE] = Double.doubleToRawLongBits((double) (state[at + VALUE] - low));
            state[at + CORRECTION] = Double.doubleToRawLongBits((double) low);
        }
        state[at + MODE] = mode;
    }

    private void addReal(int at, double term) {
        double before = Double.longBitsToDouble(state[at + VALUE]);
        double after = before + term;
        double lost = Math.abs(before) > Math.abs(term) ? (before - after) + term : (term - after) + before;
        state[at + VALUE] = Double.doubleToRawLongBits(after);
        state[at + CORRECTION] = Double.doubleToRawLongBits(Double.longBitsToDouble(state[at + CORRECTION]) + lost);
    }

    @Override
    public Value result(int group) {
        int at = group * WIDTH;
        long mode = state[at + MODE];
        if (state[at + COUNT] == 0 && kind != Kind.TOTAL) {
            return out.setNull();
        } else if (kind == Kind.SUM && mode == EXACT) {
            return out.setLong(state[at + VALUE]);
        } else if (kind == Kind.SUM && mode == OVERFLOWED) {
            throw SqlException.data("integer overflow");
        }
        double sum = (double) state[at + VALUE];
        if (mode != EXACT) {
            double correction = Double.longBitsToDouble(state[at + CORRECTION]);
            sum = Double.longBitsToDouble(state[at + VALUE]) + (Double.isFinite(correction) ? correction : 0);
        }
        return out.setDouble(kind == Kind.AVERAGE ? sum / (double) state[at + COUNT] : sum);
    }
}
