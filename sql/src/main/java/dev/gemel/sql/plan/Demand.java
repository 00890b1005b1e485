package dev.gemel.sql.plan;

import dev.gemel.sql.logical.SortKey;
import dev.gemel.sql.table.Costs;
import java.util.List;

/**
 * What the rest of a query would like of its join.
 *
 * @param order the order that would save work; may be empty
 * @param goal its rows count only if they come in that order
 */
record Demand(Purpose purpose, List<SortKey> order, Goal goal) {
    /** What the order is for. */
    enum Purpose {
        /** A sort, which has less to do if the first terms are in order. */
        SORT,
        /** A grouping, whose goal counts groups. */
        GROUP,
        /** A lone min or max. */
        EXTREME
    }

    private static final double SORT_COST = 150;
    private static final double TOP_COST = 15;
    static final double GROUP_COST = 30;

    /** What sorting costs for each row. Under a limit most rows are dropped after one comparison. */
    static double sortCost(Goal goal) {
        return goal.rows() < 10_000 ? TOP_COST : SORT_COST;
    }

    /**
     * What each of that many rows costs later if they do not come in order. A whole sort counts as dearer than reading
     * through an index, whose first rows come at once: a program may stop reading where a statement has no limit.
     */
    double penalty(double rows, boolean guess) {
        if (purpose == Purpose.SORT && !goal.stopsEarly()) {
            return Costs.seek(Math.max(rows, 10_000)) + 7 * Costs.ROW;
        }
        double measured = purpose == Purpose.SORT ? sortCost(goal) : purpose == Purpose.GROUP ? GROUP_COST : Costs.ROW;
        // Hashing many rows into groups takes batches and threads, which reading them in order does not.
        return guess ? 6 * measured : purpose == Purpose.GROUP && !goal.stopsEarly() ? 1 : measured;
    }
}
