package dev.gemel.sql.function.aggregate;

import dev.gemel.sql.function.Aggregate;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;
import org.jspecify.annotations.Nullable;

/** The aggregates count(*) and count(x). */
final class Count extends PackedAggregate {
    private final boolean allRows;

    Count(boolean allRows) {
        super(1);
        this.allRows = allRows;
    }

    @Override
    public void step(int group, Value[] args) {
        if (allRows || !args[0].isNull()) {
            state[group]++;
        }
    }

    @Override
    public void step(int @Nullable [] groups, Vector[] args, int[] rows, int count) {
        byte[] types = allRows || (args[0].classes & Vector.NULLS) == 0 ? null : args[0].types;
        if (groups == null && types == null) {
            state[0] += count;
            return;
        }
        for (int i = 0; i < count; i++) {
            state[groups == null ? 0 : groups[rows[i]]] += types == null ? 1 : -types[rows[i]] >>> 31;
        }
    }

    @Override
    public boolean isMergeable() {
        return true;
    }

    @Override
    public boolean merge(int group, Aggregate other, int otherGroup) {
        state[group] += ((Count) other).state[otherGroup];
        return true;
    }

    @Override
    public boolean hasInverse() {
        return true;
    }

    @Override
    public void inverse(int group, Value[] args) {
        if (allRows || !args[0].isNull()) {
            state[group]--;
        }
    }

    @Override
    public Value result(int group) {
        return out.setLong(state[group]);
    }
}
