package dev.gemel.sql.window;

import dev.gemel.sql.exec.SortKey;
import java.util.List;

/** A window's partitions and their order. Calls that share one are computed in one pass. */
public record WindowSpec(List<SortKey> partition, List<SortKey> order) {
    public boolean isSame(WindowSpec other) {
        return same(partition, other.partition) && same(order, other.order);
    }

    private static boolean same(List<SortKey> a, List<SortKey> b) {
        boolean same = a.size() == b.size();
        for (int i = 0; same && i < a.size(); i++) {
            same = a.get(i).isSame(b.get(i));
        }
        return same;
    }
}
