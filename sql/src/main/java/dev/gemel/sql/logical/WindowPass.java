package dev.gemel.sql.logical;

import java.util.ArrayList;
import java.util.List;

/** The calls that share partitions and an order. The result of call {@code i} is column {@code i} of {@code source}. */
public record WindowPass(int source, List<SortKey> partition, List<SortKey> order, List<WindowCall> calls) {
    /** The order in which it needs its rows. */
    public List<SortKey> keys() {
        List<SortKey> all = new ArrayList<>(partition);
        all.addAll(order);
        return all;
    }

    /** The keys, and then each call's inputs. */
    public List<Expr> inputs() {
        List<Expr> all = SortKey.values(keys());
        for (WindowCall call : calls) {
            all.addAll(call.inputs());
        }
        return all;
    }

    public WindowPass map(Expr.Mapping mapping) {
        List<WindowCall> mapped = new ArrayList<>();
        for (WindowCall call : calls) {
            mapped.add(call.map(mapping));
        }
        return new WindowPass(source, SortKey.mapAll(partition, mapping), SortKey.mapAll(order, mapping), mapped);
    }
}
