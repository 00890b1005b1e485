package dev.gemel.sql.window;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.Ranking;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Value;

/** A call of a {@link Ranking} function. */
final class RankingCall extends WindowFunction {
    private final Ranking function;
    private final Value argument = new Value();

    private final int arguments;

    RankingCall(Ranking function, Frame frame, int firstField, int arguments) {
        super(frame, firstField);
        this.function = function;
        this.arguments = arguments;
    }

    @Override
    public void startPartition() {
        if (function.usesFrame()) {
            super.startPartition();
        }
    }

    @Override
    public void compute(Partition partition, int row, int group, Value into) {
        switch (function) {
            case ROW_NUMBER -> into.setLong(row + 1L);
            case RANK -> into.setLong(partition.groupStart(group) + 1L);
            case DENSE_RANK -> into.setLong(group + 1L);
            case PERCENT_RANK ->
                into.setDouble(
                        partition.size() == 1 ? 0 : (double) partition.groupStart(group) / (partition.size() - 1));
            case CUME_DIST -> into.setDouble((double) partition.groupStart(group + 1L) / partition.size());
            case NTILE ->
                into.setLong(tile(partition.field(0, firstField, argument).asLong(), row, partition.size()));
            case LAG, LEAD -> neighbour(partition, row, into);
            case FIRST_VALUE, LAST_VALUE, NTH_VALUE -> {
                frame.moveTo(partition, row, group);
                int found = frame.nth(
                        function == Ranking.NTH_VALUE
                                ? position(partition, row)
                                : function == Ranking.FIRST_VALUE ? 1 : -1);
                into.set(found < 0 ? into.setNull() : partition.field(found, firstField, into));
            }
        }
    }

    private static long tile(long tiles, int row, int size) {
        if (tiles <= 0) {
            throw SqlException.data("argument of ntile must be a positive integer");
        }
        long small = size / tiles;
        long inLarge = size % tiles * (small + 1);
        return 1 + (row < inLarge ? row / (small + 1) : size % tiles + (row - inLarge) / small);
    }

    private void neighbour(Partition partition, int row, Value into) {
        Value steps = arguments < 2 ? argument.setLong(1) : partition.field(row, firstField + 1, argument);
        double distance = steps.asDouble();
        double target = row + (function == Ranking.LAG ? -distance : distance);
        if (!steps.isNull() && target == Math.rint(target) && partition.hasRow((long) target)) {
            partition.field((int) target, firstField, into);
        } else if (arguments == 3) {
            partition.field(row, firstField + 2, into);
        } else {
            into.setNull();
        }
    }

    private long position(Partition partition, int row) {
        Value n = Affinity.INTEGER.apply(partition.field(row, firstField + 1, argument), argument);
        if (n.type() != Value.INTEGER || n.integer() <= 0) {
            throw SqlException.data("second argument to nth_value must be a positive integer");
        }
        return n.integer();
    }
}
