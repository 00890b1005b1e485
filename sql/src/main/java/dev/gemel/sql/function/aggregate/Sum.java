package dev.gemel.sql.function.aggregate;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.Aggregate;
import dev.gemel.sql.value.NumberText;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;
import org.jspecify.annotations.Nullable;

/**
 * The aggregates sum, total and avg. Integers add exactly. After the first real or overflow the sum is a real with a
 * running correction, as in SQLite (Kahan, Babuška and Neumaier). What even the correction loses is kept too, so the
 * result is the true sum rounded once, whatever the order of the rows and however they were divided among threads.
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

    /** No sum of smaller reals becomes infinite. */
    private static final double HUGE = 1e280;

    private final Kind kind;
    private final Value parsed = new Value();
    private final Residues residues = new Residues();

    /** Has every bit of the size of every integer so far. */
    private long magnitude;

    private boolean sawHuge;

    Sum(Kind kind) {
        super(WIDTH);
        this.kind = kind;
    }

    @Override
    public void start(int group) {
        super.start(group);
        residues.forget(group);
    }

    @Override
    public void step(int group, Value[] args) {
        add(group * WIDTH, args[0], 1);
    }

    @Override
    public void step(int @Nullable [] groups, Vector[] args, int[] rows, int count) {
        Vector values = args[0];
        if (!values.isWithin(Vector.INTEGERS | Vector.REALS | Vector.NULLS)) {
            super.step(groups, args, rows, count);
        } else if (groups != null) {
            addNumbers(groups, values, rows, count);
        } else if (values.classes == Vector.REALS) {
            addReals(values.numbers, rows, count);
        } else if (!(values.isWithin(Vector.INTEGERS | Vector.NULLS) && addIntegers(values, rows, count))) {
            addNumbers(null, values, rows, count);
        }
    }

    /** Returns false, having added nothing, unless group 0 stays exact. */
    private boolean addIntegers(Vector values, int[] rows, int count) {
        long[] numbers = values.numbers;
        byte[] types = values.types;
        long sum = state[VALUE];
        long overflow = 0;
        long bits = 0;
        int present = 0;
        for (int i = 0; i < count; i++) {
            long term = numbers[rows[i]];
            long after = sum + term;
            overflow |= (sum ^ after) & (term ^ after);
            bits |= term ^ (term >> 63);
            sum = after;
            present += types[rows[i]];
        }
        if (overflow < 0 || state[MODE] != EXACT) {
            return false;
        }
        state[VALUE] = sum;
        state[COUNT] += present;
        magnitude |= bits;
        return true;
    }

    private void addReals(long[] numbers, int[] rows, int count) {
        approximate(0, APPROXIMATE);
        double sum = real(VALUE);
        double correction = real(CORRECTION);
        for (int i = 0; i < count; i++) {
            double term = Double.longBitsToDouble(numbers[rows[i]]);
            double after = sum + term;
            double lost = Residues.lost(sum, term, after);
            double corrected = correction + lost;
            double residue = Residues.lost(correction, lost, corrected);
            if (residue != 0 || Math.abs(term) > HUGE) {
                noteRare(0, term, residue);
            }
            sum = after;
            correction = corrected;
        }
        state[VALUE] = Double.doubleToRawLongBits(sum);
        state[CORRECTION] = Double.doubleToRawLongBits(correction);
        state[COUNT] += count;
    }

    private void addNumbers(int @Nullable [] groups, Vector values, int[] rows, int count) {
        long[] numbers = values.numbers;
        byte[] types = values.types;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int at = groups == null ? 0 : groups[row] * WIDTH;
            if (types[row] == Value.INTEGER) {
                state[at + COUNT]++;
                addInteger(at, numbers[row]);
            } else if (types[row] == Value.REAL) {
                state[at + COUNT]++;
                if (state[at + MODE] != APPROXIMATE) {
                    approximate(at, APPROXIMATE);
                }
                addReal(at, Double.longBitsToDouble(numbers[row]));
            }
        }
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
        } else if (sign < 0 && value.integer() == Long.MIN_VALUE) {
            addInteger(at, Long.MAX_VALUE);
            addInteger(at, 1);
        } else {
            addInteger(at, sign * value.integer());
        }
    }

    private void addInteger(int at, long term) {
        long before = state[at + VALUE];
        long after = before + term;
        magnitude |= term ^ (term >> 63);
        if (state[at + MODE] == EXACT && ((before ^ after) & (term ^ after)) >= 0) {
            state[at + VALUE] = after;
        } else {
            addAsReal(at, term);
        }
    }

    private void addAsReal(int at, long term) {
        if (state[at + MODE] == EXACT) {
            approximate(at, OVERFLOWED);
        }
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

    private double real(int index) {
        return Double.longBitsToDouble(state[index]);
    }

    private void addReal(int at, double term) {
        double before = real(at + VALUE);
        double correction = real(at + CORRECTION);
        double after = before + term;
        double lost = Residues.lost(before, term, after);
        double corrected = correction + lost;
        double residue = Residues.lost(correction, lost, corrected);
        state[at + VALUE] = Double.doubleToRawLongBits(after);
        state[at + CORRECTION] = Double.doubleToRawLongBits(corrected);
        if (residue != 0 || Math.abs(term) > HUGE) {
            noteRare(at, term, residue);
        }
    }

    private void noteRare(int at, double term, double residue) {
        sawHuge |= Math.abs(term) > HUGE;
        if (residue != 0 && Double.isFinite(residue)) {
            residues.add(at / WIDTH, residue);
        }
    }

    @Override
    public boolean isMergeable() {
        return true;
    }

    /** Whether a sum overflows on the way depends on the order of its terms, so sums that could are not merged. */
    @Override
    public boolean merge(int group, Aggregate other, int otherGroup) {
        Sum later = (Sum) other;
        int at = group * WIDTH;
        int from = otherGroup * WIDTH;
        long count = state[at + COUNT] + later.state[from + COUNT];
        boolean anyReal = state[at + MODE] == APPROXIMATE || later.state[from + MODE] == APPROXIMATE;
        magnitude |= later.magnitude;
        boolean mayOverflow = Long.numberOfLeadingZeros(magnitude) + Long.numberOfLeadingZeros(count) <= Long.SIZE;
        if (sawHuge || later.sawHuge || (kind == Kind.SUM && !anyReal && mayOverflow)) {
            return false;
        }
        state[at + COUNT] = count;
        if (later.state[from + MODE] == EXACT) {
            long known = magnitude;
            addInteger(at, later.state[from + VALUE]);
            magnitude = known;
            return true;
        }
        approximate(at, APPROXIMATE);
        addReal(at, later.real(from + VALUE));
        addReal(at, later.real(from + CORRECTION));
        for (double residue : later.residues.of(otherGroup)) {
            residues.add(group, residue);
        }
        return true;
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
        double sum = mode == EXACT
                ? (double) state[at + VALUE]
                : residues.total(group, real(at + VALUE), real(at + CORRECTION));
        return out.setDouble(kind == Kind.AVERAGE ? sum / (double) state[at + COUNT] : sum);
    }

    @Override
    public long sizeBytes() {
        return super.sizeBytes() + residues.sizeBytes();
    }

    @Override
    public void clear() {
        super.clear();
        residues.clear();
        magnitude = 0;
        sawHuge = false;
    }
}
