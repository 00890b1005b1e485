package dev.gemel.sql.logical;

import dev.gemel.sql.value.SortOrder;
import java.util.ArrayList;
import java.util.List;

/** One term of an order of a query's result. */
public record SortColumn(int column, SortOrder order) {
    /** The order in terms of the expressions that give the columns. */
    public static List<SortKey> keys(List<SortColumn> terms, List<Expr> columns) {
        List<SortKey> keys = new ArrayList<>(terms.size());
        for (SortColumn term : terms) {
            keys.add(new SortKey(columns.get(term.column), term.order));
        }
        return keys;
    }
}
