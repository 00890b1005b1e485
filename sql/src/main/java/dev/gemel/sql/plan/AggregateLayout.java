package dev.gemel.sql.plan;

import dev.gemel.sql.logical.AggregateCall;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Grouping;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.logical.SortKey;
import dev.gemel.sql.physical.Estimate;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.physical.Plan;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Lays out what a grouping evaluates for each row as the columns of its input, each value once. */
final class AggregateLayout {
    private AggregateLayout() {}

    /** @param used the calls whose results are read */
    static Node plan(
            Grouping grouping,
            BitSet used,
            int carriedSource,
            List<Expr> carried,
            JoinPlanner.Joined join,
            boolean ordered) {
        List<Expr> inputs = new ArrayList<>();
        List<SortColumn> keys = Planner.positions(grouping.keys(), inputs);
        int chooser = chooser(grouping, carried);
        List<Node.Call> calls = new ArrayList<>();
        for (int column = 0; column < grouping.calls().size(); column++) {
            AggregateCall call = grouping.calls().get(column);
            if (used.get(column) || call.isExtreme()) {
                calls.add(call(call, column, column == chooser, inputs));
            }
        }
        int[] carriedColumns = positions(carried, inputs);
        Estimate input = join.node().estimate();
        double groups = keys.isEmpty() ? 1 : join.groups();
        Estimate estimate = input.then(groups, ordered || keys.isEmpty() ? 0 : input.rows() * Demand.GROUP_COST);
        return new Node.Aggregate(
                grouping.source(),
                new Plan(join.node(), inputs),
                keys,
                calls,
                carriedSource,
                carriedColumns,
                ordered,
                estimate);
    }

    /** The last min or max, unless all rows of a group have the same values to carry. */
    private static int chooser(Grouping grouping, List<Expr> carried) {
        boolean differ = false;
        for (Expr value : carried) {
            int key = value.indexIn(SortKey.values(grouping.keys()));
            differ |= key < 0
                    || value.affinity().compareTo(Affinity.TEXT) < 0
                    || !grouping.keys().get(key).collation().isSame(Collation.BINARY);
        }
        int last = -1;
        for (int i = 0; differ && i < grouping.calls().size(); i++) {
            last = grouping.calls().get(i).isExtreme() ? i : last;
        }
        return last;
    }

    private static Node.Call call(AggregateCall written, int column, boolean choosesRow, List<Expr> inputs) {
        Expr filter = written.filter();
        // What a filter keeps from the function must not be evaluated either.
        AggregateCall call =
                filter == null ? written : written.map(value -> value.mayFail() ? Exprs.onlyIf(filter, value) : value);
        return new Node.Call(
                written,
                column,
                positions(call.arguments(), inputs),
                filter == null ? -1 : Planner.position(filter, inputs),
                Planner.positions(call.order(), inputs),
                choosesRow);
    }

    private static int[] positions(List<Expr> values, List<Expr> inputs) {
        int[] columns = new int[values.size()];
        for (int i = 0; i < columns.length; i++) {
            columns[i] = Planner.position(values.get(i), inputs);
        }
        return columns;
    }
}
