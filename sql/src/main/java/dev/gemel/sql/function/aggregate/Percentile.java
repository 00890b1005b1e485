package dev.gemel.sql.function.aggregate;

import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.value.NumberText;
import dev.gemel.sql.value.Value;
import java.util.Arrays;

/** The aggregates median, percentile, percentile_cont and percentile_disc, which keep all their input. */
final class Percentile extends ObjectAggregate<Percentile.Sample> {
    private static final int EMPTY_BYTES = 80;
    private static final double FRACTION_TOLERANCE = 0.001;

    /** The values of one group. Once a result has been asked for they are kept in order, as a window needs them. */
    static final class Sample {
        private double[] values = new double[4];
        private int size;
        private boolean sorted;
        private double fraction = Double.NaN;

        private void sort() {
            if (!sorted) {
                Arrays.sort(values, 0, size);
                sorted = true;
            }
        }

        private int position(double value) {
            int found = Arrays.binarySearch(values, 0, size, value);
            return found < 0 ? -found - 1 : found;
        }
    }

    private final String name;
    private final Value parsed = new Value();
    private final Value out = new Value();

    Percentile(String name) {
        super(EMPTY_BYTES);
        this.name = name;
    }

    @Override
    protected Sample newState() {
        return new Sample();
    }

    @Override
    public void step(int group, Value[] args) {
        Sample sample = state(group);
        double fraction = name.equals("median") ? 0.5 : fraction(args[1]);
        if (Double.isNaN(sample.fraction)) {
            sample.fraction = fraction;
        } else if (Math.abs(sample.fraction - fraction) > FRACTION_TOLERANCE) {
            throw SqlException.data("the fraction argument to " + name + "() is not the same for all input rows");
        }
        if (args[0].isNull()) {
            return;
        } else if (!args[0].isNumber()) {
            throw SqlException.data("input to " + name + "() is not numeric");
        }
        double value = args[0].asDouble();
        if (Double.isInfinite(value)) {
            throw SqlException.data("Inf input to " + name + "()");
        }
        if (sample.size == sample.values.length) {
            sample.values =
                    Arrays.copyOf(sample.values, Limits.valueBytes(2L * Double.BYTES * sample.size) / Double.BYTES);
            grew((long) Double.BYTES * sample.size);
        }
        int at = sample.sorted ? sample.position(value) : sample.size;
        System.arraycopy(sample.values, at, sample.values, at + 1, sample.size++ - at);
        sample.values[at] = value;
    }

    private double fraction(Value argument) {
        double whole = name.equals("percentile") ? 100 : 1;
        boolean number = argument.isNumber() || (argument.type() == Value.TEXT && NumberText.parse(argument, parsed));
        double fraction = argument.asDouble() / whole;
        if (!number || fraction < 0 || fraction > 1) {
            throw SqlException.data("the fraction argument to " + name + "() is not between 0.0 and " + whole);
        }
        return fraction;
    }

    @Override
    public boolean hasInverse() {
        return true;
    }

    @Override
    public void inverse(int group, Value[] args) {
        if (!args[0].isNull()) {
            Sample sample = state(group);
            sample.sort();
            int at = sample.position(args[0].asDouble());
            System.arraycopy(sample.values, at + 1, sample.values, at, --sample.size - at);
        }
    }

    @Override
    public Value result(int group) {
        Sample sample = state(group);
        if (sample.size == 0) {
            return out.setNull();
        }
        sample.sort();
        double rank = sample.fraction * (sample.size - 1);
        int below = (int) rank;
        double low = sample.values[below];
        if (rank == below || name.equals("percentile_disc")) {
            return out.setDouble(low);
        }
        return out.setDouble(low + (sample.values[below + 1] - low) * (rank - below));
    }
}
