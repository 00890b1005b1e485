package dev.gemel.sql.exec;

import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.spill.Sorter;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.SortOrder;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;
import dev.gemel.sql.vector.ProjectionStage;

/** Drops the rows whose first sort key alone puts them after the last row that a sorter under a limit still wants. */
final class TopRows implements ProjectionStage.Cutoff {
    final int column;
    private final SortOrder order;
    private final Sorter sorter;
    private final KeyWriter key = new KeyWriter();
    private final KeyReader reader = new KeyReader();
    private final Value value = new Value();

    TopRows(SortColumn first, Sorter sorter) {
        this.column = first.column();
        this.order = first.order();
        this.sorter = sorter;
    }

    boolean rejects(Value first) {
        if (sorter.cutoff() == null) {
            return false;
        }
        key.clear();
        order.write(first, key);
        return sorter.rejects(key);
    }

    @Override
    public int keep(Vector values, int[] rows, int count, int[] kept) {
        byte[] cutoff = sorter.cutoff();
        int[] left = rows;
        int size = count;
        if (cutoff != null && values.isWithin(Vector.INTEGERS | Vector.REALS | Vector.NULLS)) {
            reader.reset(cutoff, 0, cutoff.length);
            if (reader.read(value, order.descending()).isNumber()) {
                size = dropWorseNumbers(values, value.asDouble(), rows, count, kept);
                left = kept;
            }
        }
        int found = 0;
        for (int i = 0; i < size; i++) {
            int row = left[i];
            kept[found] = row;
            found += rejects(values.get(row, value)) ? 0 : 1;
        }
        return found;
    }

    /** Rounding to a real keeps the order, so what is worse as a real is worse. */
    private int dropWorseNumbers(Vector values, double worst, int[] rows, int count, int[] kept) {
        double sign = order.descending() ? -1 : 1;
        double limit = sign * worst;
        byte[] types = values.types;
        long[] numbers = values.numbers;
        int found = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            double number = types[row] == Value.REAL ? Double.longBitsToDouble(numbers[row]) : (double) numbers[row];
            if (types[row] == Value.NULL || sign * number <= limit) {
                kept[found++] = row;
            }
        }
        return found;
    }
}
