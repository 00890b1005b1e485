package dev.gemel.sql.logical;

import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.SortOrder;
import java.util.ArrayList;
import java.util.List;

/** One term of an order. */
public record SortKey(Expr value, SortOrder order) {
    public static SortKey ascending(Expr value) {
        return new SortKey(value, SortOrder.ascending(value.collationOrBinary()));
    }

    public Collation collation() {
        return order.collation();
    }

    public boolean isSame(SortKey other) {
        return value.core().isSame(other.value.core()) && order.isSame(other.order);
    }

    /** Whether rows in the order {@code all} are also in the order {@code prefix}. */
    public static boolean startsWith(List<SortKey> all, List<SortKey> prefix) {
        boolean same = prefix.size() <= all.size();
        for (int i = 0; same && i < prefix.size(); i++) {
            same = all.get(i).isSame(prefix.get(i));
        }
        return same;
    }

    public static List<Expr> values(List<SortKey> keys) {
        List<Expr> values = new ArrayList<>(keys.size());
        for (SortKey key : keys) {
            values.add(key.value);
        }
        return values;
    }

    public static List<SortOrder> orders(List<SortKey> keys) {
        List<SortOrder> orders = new ArrayList<>(keys.size());
        for (SortKey key : keys) {
            orders.add(key.order);
        }
        return orders;
    }

    public static List<SortKey> mapAll(List<SortKey> keys, Expr.Mapping mapping) {
        List<SortKey> mapped = new ArrayList<>(keys.size());
        for (SortKey key : keys) {
            mapped.add(new SortKey(mapping.apply(key.value), key.order));
        }
        return mapped;
    }
}
