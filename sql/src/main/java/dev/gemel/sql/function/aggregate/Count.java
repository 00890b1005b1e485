package dev.gemel.sql.function.aggregate;

import dev.gemel.sql.value.Value;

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
