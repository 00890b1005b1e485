package dev.gemel.sql.function.aggregate;

import dev.gemel.sql.value.Value;

/** The aggregates variance and stdev of a sample, by Welford's method. A group is a count, a mean and a sum of squares. */
final class Variance extends PackedAggregate {
    private final boolean root;

    Variance(boolean root) {
        super(3);
        this.root = root;
    }

    @Override
    public void step(int group, Value[] args) {
        if (!args[0].isNull()) {
            int at = 3 * group;
            double x = args[0].asDouble();
            double before = Double.longBitsToDouble(state[at + 1]);
            double mean = before + (x - before) / (double) ++state[at];
            state[at + 1] = Double.doubleToRawLongBits(mean);
            state[at + 2] =
                    Double.doubleToRawLongBits(Double.longBitsToDouble(state[at + 2]) + (x - before) * (x - mean));
        }
    }

    @Override
    public Value result(int group) {
        long count = state[3 * group];
        double variance = count < 2 ? 0 : Double.longBitsToDouble(state[3 * group + 2]) / (double) (count - 1);
        return out.setDouble(root ? Math.sqrt(variance) : variance);
    }
}
