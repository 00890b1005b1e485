package dev.gemel.sql.function.aggregate;

import dev.gemel.sql.function.SqlFunction;
import org.jspecify.annotations.Nullable;

/** The built-in aggregates, but for those of JSON. */
public final class AggregateFunctions {
    private AggregateFunctions() {}

    public static @Nullable SqlFunction find(String name) {
        return switch (name) {
            case "count" -> new SqlFunction.OfAggregate(0, 1, site -> new Count(site.argumentCount() == 0));
            case "sum" -> new SqlFunction.OfAggregate(1, 1, site -> new Sum(Sum.Kind.SUM));
            case "total" -> new SqlFunction.OfAggregate(1, 1, site -> new Sum(Sum.Kind.TOTAL));
            case "avg" -> new SqlFunction.OfAggregate(1, 1, site -> new Sum(Sum.Kind.AVERAGE));
            case "min" -> new SqlFunction.OfAggregate(1, 1, site -> new Extreme(-1, site.collation()));
            case "max" -> new SqlFunction.OfAggregate(1, 1, site -> new Extreme(1, site.collation()));
            case "group_concat" ->
                new SqlFunction.OfAggregate(1, 2, site -> new GroupConcat(site.argumentCount() == 2));
            case "string_agg" -> new SqlFunction.OfAggregate(2, 2, site -> new GroupConcat(true));
            case "median" -> new SqlFunction.OfAggregate(1, 1, site -> new Percentile(name));
            case "percentile", "percentile_cont", "percentile_disc" ->
                new SqlFunction.OfAggregate(2, 2, site -> new Percentile(name));
            case "variance", "stdev" -> new SqlFunction.OfAggregate(1, 1, site -> new Variance(name.equals("stdev")));
            case "mode" -> new SqlFunction.OfAggregate(1, 1, site -> new Frequencies(0));
            case "lower_quartile" -> new SqlFunction.OfAggregate(1, 1, site -> new Frequencies(1));
            case "upper_quartile" -> new SqlFunction.OfAggregate(1, 1, site -> new Frequencies(3));
            default -> null;
        };
    }
}
