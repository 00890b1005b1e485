package dev.gemel.sql.logical;

import java.util.ArrayList;
import java.util.List;

/** GROUP BY, the aggregates and HAVING. The result of call {@code i} is column {@code i} of {@code source}. */
public record Grouping(int source, List<SortKey> keys, List<AggregateCall> calls, List<Expr> having) {
    /** What it evaluates for each row of the join. */
    public List<Expr> inputs() {
        List<Expr> all = SortKey.values(keys);
        for (AggregateCall call : calls) {
            all.addAll(call.inputs());
        }
        return all;
    }

    public Grouping withHaving(List<Expr> conditions) {
        return new Grouping(source, keys, calls, conditions);
    }

    Grouping map(Expr.Mapping mapping) {
        List<AggregateCall> mapped = new ArrayList<>();
        for (AggregateCall call : calls) {
            mapped.add(call.map(mapping));
        }
        return new Grouping(source, SortKey.mapAll(keys, mapping), mapped, Expr.mapAll(having, mapping));
    }
}
