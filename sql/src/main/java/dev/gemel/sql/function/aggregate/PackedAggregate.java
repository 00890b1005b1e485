package dev.gemel.sql.function.aggregate;

import dev.gemel.sql.function.Aggregate;
import dev.gemel.sql.value.Value;
import java.util.Arrays;

/** An aggregate whose state is a fixed number of longs for each group, side by side in one array, and zero at first. */
abstract class PackedAggregate extends Aggregate {
    final Value out = new Value();
    long[] state;

    private final int width;

    /** Keeps the compiler from dropping the loads of {@link #prefetch}. */
    long prefetched;

    PackedAggregate(int width) {
        this.width = width;
        this.state = new long[width];
    }

    @Override
    public void start(int group) {
        int end = (group + 1) * width;
        if (end > state.length) {
            state = Arrays.copyOf(state, Math.max(end, 2 * state.length));
        }
        for (int i = end - width; i < end; i++) {
            state[i] = 0;
        }
    }

    @Override
    public long sizeBytes() {
        return 2L * Long.BYTES * state.length;
    }

    @Override
    public void clear() {
        if (state.length > width) {
            state = new long[width];
        }
    }

    @Override
    public final void prefetch(int[] groups, int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += state[groups[i] * width] + state[groups[i] * width + width - 1];
        }
        prefetched = sum;
    }
}
