package dev.gemel.sql.exec;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.eval.StaysOnCaller;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Substitution;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.physical.Plan;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;

/** The rows of a plan, for an operator that evaluates all its columns. Each term of a UNION ALL is a pipeline of its own. */
public final class Feed {
    /** A heavier column of a subquery is computed once, not at each mention of it. */
    private static final int MAX_INLINED_WEIGHT = 100;

    /** The current row, after {@link #next}. */
    final Value[] row;

    private final List<Pipeline> pipelines = new ArrayList<>();
    private int current;

    Feed(Plan plan, Operators operators) {
        row = new Value[plan.outputs().size()];
        add(plan.root(), plan.outputs(), List.of(), operators);
    }

    /** {@code passed} are the nodes above that only pass rows on, and so need no operator. */
    private void add(Node node, List<Expr> columns, List<Node> passed, Operators operators) {
        List<Plan> inputs = node instanceof Node.Append append
                ? append.inputs()
                : node instanceof Node.SubqueryScan scan ? List.of(scan.query()) : List.of();
        if (inputs.isEmpty() || !canInline(inputs)) {
            pipelines.add(new Pipeline(new Plan(node, columns), passed, operators));
            return;
        }
        List<Node> above = new ArrayList<>(passed);
        above.add(node);
        for (Plan input : inputs) {
            Expr.Mapping inlined = node instanceof Node.Append append
                    ? Substitution.ofValues(append.source(), input.outputs())
                    : new Substitution(((Node.SubqueryScan) node).source(), input.outputs());
            add(input.root(), Expr.mapAll(columns, inlined), above, operators);
        }
    }

    private static boolean canInline(List<Plan> inputs) {
        for (Plan input : inputs) {
            for (Expr output : input.outputs()) {
                if (!output.isPure() || output.hasSubquery() || output.weight() > MAX_INLINED_WEIGHT) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Adds all rows to a sink, which must be empty. */
    @CompiledAlone
    public void drain(Sink sink) {
        try {
            for (int i = 0; i < pipelines.size(); i++) {
                pipelines.get(i).drain(sink, row, true);
            }
        } catch (StaysOnCaller e) {
            if (!sink.isPartial()) {
                throw e;
            }
            sink.setPartial(false);
            sink.clear();
            for (Pipeline pipeline : pipelines) {
                pipeline.drain(sink, row, false);
            }
        } finally {
            sink.setPartial(false);
        }
    }

    /** Whether its rows can be counted without being read. */
    boolean countsCheaply() {
        boolean cheap = true;
        for (int i = 0; i < pipelines.size(); i++) {
            cheap &= pipelines.get(i).isBareScan();
        }
        return cheap;
    }

    long count() {
        long count = 0;
        for (int i = 0; i < pipelines.size(); i++) {
            count += pipelines.get(i).count();
        }
        return count;
    }

    /** Starts to read the rows one at a time. */
    void open() {
        current = 0;
        pipelines.get(0).rows.open();
    }

    boolean next() {
        while (current < pipelines.size()) {
            PlanRows rows = pipelines.get(current).rows;
            if (rows.next()) {
                rows.read(row, -1);
                return true;
            } else if (++current < pipelines.size()) {
                pipelines.get(current).rows.open();
            }
        }
        return false;
    }
}
