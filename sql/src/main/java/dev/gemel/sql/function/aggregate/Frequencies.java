package dev.gemel.sql.function.aggregate;

import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.NumberText;
import dev.gemel.sql.value.Value;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** The aggregates mode, lower_quartile and upper_quartile, which count how often each number occurs. */
final class Frequencies extends ObjectAggregate<NavigableMap<Value, Long>> {
    private static final int EMPTY_BYTES = 64;
    private static final int ENTRY_BYTES = 112;

    /** How many quarters of the numbers lie below the result, or 0 for the mode. */
    private final int quarters;

    private final Value out = new Value();

    Frequencies(int quarters) {
        super(EMPTY_BYTES);
        this.quarters = quarters;
    }

    @Override
    protected NavigableMap<Value, Long> newState() {
        return new TreeMap<>((a, b) -> a.compare(b, Collation.BINARY));
    }

    @Override
    public void step(int group, Value[] args) {
        if (!args[0].isNull()) {
            Value number = new Value().set(args[0]);
            if (!number.isNumber()) {
                NumberText.parse(args[0], number);
            }
            if (state(group).merge(number, 1L, Long::sum) == 1) {
                grew(ENTRY_BYTES);
            }
        }
    }

    @Override
    public Value result(int group) {
        return quarters == 0 ? mode(state(group)) : quartile(state(group));
    }

    /** NULL if several are the most frequent. */
    private Value mode(Map<Value, Long> counts) {
        long most = 0;
        out.setNull();
        for (Map.Entry<Value, Long> entry : counts.entrySet()) {
            if (entry.getValue() > most) {
                most = entry.getValue();
                out.set(entry.getKey());
            } else if (entry.getValue() == most) {
                out.setNull();
            }
        }
        return out;
    }

    /** Where the quarter falls between two numbers, it is their mean. */
    private Value quartile(NavigableMap<Value, Long> counts) {
        long total = counts.values().stream().mapToLong(Long::longValue).sum();
        long seen = 0;
        for (Map.Entry<Value, Long> entry : counts.entrySet()) {
            seen += entry.getValue();
            Value number = entry.getKey();
            if (4 * seen > quarters * total) {
                return out.set(number);
            } else if (4 * seen == quarters * total) {
                return out.setDouble(number.asDouble() / 2
                        + Objects.requireNonNull(counts.higherKey(number)).asDouble() / 2);
            }
        }
        return out.setNull();
    }
}
