package dev.gemel.sql.plan;

import dev.gemel.sql.logical.Limit;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * How a query will be read.
 *
 * @param rows how many of its first rows are wanted
 * @param repeats how often it will be opened in an execution
 */
record Goal(double rows, double repeats) {
    static final double ALL = Double.POSITIVE_INFINITY;

    /** What a LIMIT is taken to be whose value only an execution knows. */
    private static final double UNKNOWN_LIMIT = 20;

    boolean stopsEarly() {
        return rows != ALL;
    }

    Goal wanting(double otherRows) {
        return new Goal(otherRows, repeats);
    }

    /** The goal of what lies under a limit. */
    Goal under(@Nullable Limit limit) {
        if (limit == null) {
            return this;
        }
        Value offset = limit.offset() == null ? null : limit.offset().literalValue();
        return wanting(Math.min(rows, countOf(limit)) + (offset == null ? 0 : Math.max(0, offset.asDouble())));
    }

    static double countOf(Limit limit) {
        Value count = limit.count().literalValue();
        return count == null ? UNKNOWN_LIMIT : count.asDouble() < 0 ? ALL : count.asDouble();
    }
}
