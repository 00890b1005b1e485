package dev.gemel.sql.plan;

import dev.gemel.sql.exec.AggregateCall;
import dev.gemel.sql.exec.Aggregates;
import dev.gemel.sql.exec.Carry;
import dev.gemel.sql.exec.Distinct;
import dev.gemel.sql.exec.Filter;
import dev.gemel.sql.exec.Grouping;
import dev.gemel.sql.exec.Projection;
import dev.gemel.sql.exec.RowOrder;
import dev.gemel.sql.exec.Sort;
import dev.gemel.sql.exec.SortKey;
import dev.gemel.sql.exec.Step;
import dev.gemel.sql.exec.Totals;
import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Comparing;
import dev.gemel.sql.expr.Comparison;
import dev.gemel.sql.expr.Constant;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Registers;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.window.WindowCall;
import dev.gemel.sql.window.WindowStep;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One SELECT: join, grouping, HAVING, windows, DISTINCT, order and limit. The binder fills it in. */
public final class SimpleQuery extends Query {
    /** A heavier column is computed once by its subquery, not at each mention of it. */
    private static final int MAX_FLATTENED_WEIGHT = 100;

    private record Pass(List<WindowCall> calls, Registers results) {}

    public final JoinGraph from;

    /** The outputs' expressions. */
    public final List<Expr> results = new ArrayList<>();

    public final List<Output> outputs = new ArrayList<>();
    public final List<SortKey> groupBy = new ArrayList<>();
    public final List<SortKey> orderBy = new ArrayList<>();
    public @Nullable Expr having;
    public @Nullable Limit limit;
    public boolean distinct;

    private final Run run;
    private final List<AggregateCall> aggregates = new ArrayList<>();
    private final Registers aggregateResults = new Registers(0);
    private final List<Pass> passes = new ArrayList<>();
    private final Value worstKept = new Value();

    public SimpleQuery(Run run) {
        this.run = run;
        this.from = new JoinGraph(run);
    }

    public boolean isAggregate() {
        return !aggregates.isEmpty() || !groupBy.isEmpty();
    }

    public boolean hasWindows() {
        return !passes.isEmpty();
    }

    /** Returns the expression of the aggregate's result. */
    public Expr add(AggregateCall call) {
        int index = 0;
        while (index < aggregates.size() && !aggregates.get(index).isSame(call)) {
            index++;
        }
        if (index == aggregates.size()) {
            aggregates.add(call);
            aggregateResults.addColumn();
        }
        return new ColumnRef(aggregateResults, index, Affinity.NONE, null);
    }

    /** Returns the expression of the call's result. The first window is computed last, so rows come in its order. */
    public Expr add(WindowCall call) {
        int index = 0;
        while (index < passes.size() && !passes.get(index).calls.get(0).spec().isSame(call.spec())) {
            index++;
        }
        if (index == passes.size()) {
            index = 0;
            passes.add(0, new Pass(new ArrayList<>(), new Registers(0)));
        }
        Pass pass = passes.get(index);
        pass.calls.add(call);
        return new ColumnRef(pass.results, pass.results.addColumn(), Affinity.NONE, null);
    }

    /** Whether an expression reads one of this query's aggregates or window functions. */
    public boolean isComputedAfterJoin(Expr expression) {
        for (ColumnRef column : columnsOf(List.of(expression))) {
            if (owns(column.row(), passes.size()) && !from.owns(column.row())) {
                return true;
            }
        }
        return false;
    }

    private boolean owns(Registers row, int passCount) {
        boolean owned = from.owns(row) || row.equals(aggregateResults);
        for (int i = 0; i < passCount; i++) {
            owned |= row.equals(passes.get(i).results);
        }
        return owned;
    }

    /** Whether its tables and conditions can simply join those of the query around it. */
    public boolean canFlatten() {
        boolean plain = !isAggregate()
                && passes.isEmpty()
                && !distinct
                && limit == null
                && orderBy.isEmpty()
                && from.canFlatten();
        for (Expr result : results) {
            plain &= result.isDeterministic() && result.weight() <= MAX_FLATTENED_WEIGHT;
        }
        return plain;
    }

    /** The type of an output that is a literal, else -1. */
    int literalType(int column) {
        Value literal = Constant.literalOf(results.get(column));
        return literal == null ? -1 : literal.type();
    }

    @Override
    public List<Output> outputs() {
        return outputs;
    }

    @Override
    public List<ColumnRef> outerReferences() {
        List<Expr> all = readAfterGrouping();
        all.addAll(readByGrouping());
        all.addAll(valuesOf(groupBy));
        from.collectExpressions(all);
        List<ColumnRef> outer = new ArrayList<>();
        for (ColumnRef column : columnsOf(all)) {
            if (!owns(column.row(), passes.size())) {
                outer.add(column);
            }
        }
        return outer;
    }

    @Override
    void restrict(int column, Collation comparedBy, UnaryOperator<Expr> condition) {
        Expr result = results.get(column);
        boolean wholeGroups = !isAggregate();
        for (SortKey term : groupBy) {
            wholeGroups |= term.value().isSame(result) && term.collation().isSame(comparedBy);
        }
        if (wholeGroups
                && limit == null
                && passes.isEmpty()
                && result.isDeterministic()
                && (!distinct || comparedBy.isSame(result.collationOrBinary()))) {
            from.where(condition.apply(result));
        }
    }

    @Override
    public void ignoreOrder() {
        orderBy.clear();
        distinct &= limit != null && limit.offset() != null;
    }

    @Override
    public Built build(boolean repeated) {
        SortKey extreme =
                groupBy.isEmpty() && aggregates.size() == 1 ? aggregates.get(0).bestFirst() : null;
        alignGroupsWithOrder();
        if (limit != null && !orderBy.isEmpty() && !isAggregate() && passes.isEmpty() && !distinct) {
            cutOffAtWorst(orderBy.get(0));
        }
        JoinGraph.Planned join = from.plan(demand(extreme), repeated);
        Step step = join.step();
        double estimate = join.rows();
        boolean ordered = join.ordered();
        if (isAggregate()) {
            step = aggregate(join, extreme);
            estimate = groupBy.isEmpty() ? 1 : Math.max(1, estimate / 4);
            ordered = groupBy.isEmpty() || startsWith(groupBy, orderBy);
        }
        for (int i = 0; i < passes.size(); i++) {
            step = new WindowStep(run, step, passes.get(i).calls, passes.get(i).results, carry(readFromPass(i + 1), i));
            ordered = false;
        }
        return Limit.apply(limit, project(step, ordered || orderBy.isEmpty()), estimate);
    }

    /** Under a limit, the scan may drop rows that sort after the worst one that the sort has kept. */
    private void cutOffAtWorst(SortKey first) {
        if (first.value().core() instanceof ColumnRef column) {
            from.cutOff(new Comparison(
                    first.descending() ? Operator.GREATER_EQUAL : Operator.LESS_EQUAL,
                    column,
                    Constant.parameter(worstKept),
                    new Comparing(Affinity.BLOB, first.collation())));
        }
    }

    /** Groups come out in the order of their keys, which may as well be the order that is asked for. */
    private void alignGroupsWithOrder() {
        for (int i = 0; i < Math.min(groupBy.size(), orderBy.size()); i++) {
            SortKey group = groupBy.get(i);
            SortKey order = orderBy.get(i);
            SortKey turned = new SortKey(group.value(), group.collation(), order.descending(), order.nullsFirst());
            if (turned.isSame(order) || groupBy.size() == orderBy.size()) {
                groupBy.set(i, turned);
            }
        }
    }

    private Demand demand(@Nullable SortKey extreme) {
        if (extreme != null) {
            return new Demand(List.of(extreme), true, 1);
        }
        if (isAggregate()) {
            return new Demand(groupBy, false, 4);
        }
        return new Demand(
                passes.isEmpty() ? orderBy : List.of(), limit != null && passes.isEmpty(), limit != null ? 2 : 8);
    }

    private Step aggregate(JoinGraph.Planned join, @Nullable SortKey extreme) {
        List<Expr> later = readAfterGrouping();
        List<ColumnRef> keyColumns = keyColumns();
        List<ColumnRef> bare = carried(later, -1);
        bare.addAll(keyColumns);
        Aggregates all = new Aggregates(aggregates, aggregateResults, new Carry(bare, keyColumns));
        later.addAll(readByGrouping());
        Step step = groupBy.isEmpty()
                ? new Totals(run, join.step(), all, extreme != null && join.ordered() ? extreme.value() : null)
                : new Grouping(run, join.step(), groupBy, keyColumns, all, carry(later, -1), join.ordered());
        return having == null ? step : new Filter(step, having);
    }

    /** The grouping terms that a group's key gives back exactly: stored columns whose equal values are the same value. */
    private List<ColumnRef> keyColumns() {
        List<ColumnRef> columns = new ArrayList<>();
        for (SortKey term : groupBy) {
            if (term.value() instanceof ColumnRef column
                    && column.row() instanceof TableRelation
                    && from.owns(column.row())
                    && term.collation().isSame(Collation.BINARY)
                    && (column.affinity() == Affinity.INTEGER || column.affinity() == Affinity.TEXT)) {
                columns.add(column);
            }
        }
        return columns;
    }

    private RowSource project(Step step, boolean ordered) {
        List<Expr> columns = new ArrayList<>(results);
        int[] sortColumns = new int[ordered ? 0 : orderBy.size()];
        for (int i = 0; i < sortColumns.length; i++) {
            Expr value = orderBy.get(i).value();
            sortColumns[i] = columns.indexOf(value);
            if (sortColumns[i] < 0) {
                sortColumns[i] = columns.size();
                columns.add(value);
            }
        }
        RowSource rows = new Projection(step, columns);
        if (distinct) {
            List<Collation> collations = new ArrayList<>();
            for (Expr result : results) {
                collations.add(result.collationOrBinary());
            }
            rows = new Distinct(run, rows, collations);
        }
        return ordered
                ? rows
                : new Sort(
                        run,
                        rows,
                        results.size(),
                        new RowOrder(orderBy.toArray(new SortKey[0]), sortColumns),
                        worstKept);
    }

    /** What the expressions read of the tables and, unless {@code passCount} is -1, of what is computed by then. */
    private Carry carry(List<Expr> readers, int passCount) {
        return new Carry(carried(readers, passCount));
    }

    private List<ColumnRef> carried(List<Expr> readers, int passCount) {
        List<ColumnRef> kept = new ArrayList<>();
        for (ColumnRef column : columnsOf(readers)) {
            if (passCount < 0 ? from.owns(column.row()) : owns(column.row(), passCount)) {
                kept.add(column);
            }
        }
        return kept;
    }

    private List<Expr> readByGrouping() {
        List<Expr> all = new ArrayList<>();
        for (AggregateCall call : aggregates) {
            all.addAll(call.inputs());
        }
        return all;
    }

    private List<Expr> readAfterGrouping() {
        List<Expr> all = readFromPass(0);
        if (having != null) {
            all.add(having);
        }
        return all;
    }

    private List<Expr> readFromPass(int first) {
        List<Expr> all = new ArrayList<>(results);
        all.addAll(valuesOf(orderBy));
        for (Pass pass : passes.subList(first, passes.size())) {
            for (WindowCall call : pass.calls) {
                all.addAll(call.inputs());
                all.addAll(valuesOf(call.spec().partition()));
                all.addAll(valuesOf(call.spec().order()));
            }
        }
        return all;
    }

    private static List<Expr> valuesOf(List<SortKey> terms) {
        List<Expr> values = new ArrayList<>();
        for (SortKey term : terms) {
            values.add(term.value());
        }
        return values;
    }

    private static boolean startsWith(List<SortKey> order, List<SortKey> prefix) {
        boolean same = prefix.size() <= order.size();
        for (int i = 0; same && i < prefix.size(); i++) {
            same = order.get(i).isSame(prefix.get(i));
        }
        return same;
    }
}
