package dev.gemel.sql.window;

import dev.gemel.sql.eval.Environment;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.function.Aggregate;
import dev.gemel.sql.function.CallSite;
import dev.gemel.sql.function.Ranking;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.WindowCall;
import dev.gemel.sql.syntax.Window;
import dev.gemel.sql.value.SortOrder;
import dev.gemel.sql.value.Value;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One call over a window, in one execution. */
public abstract class WindowFunction {
    final Frame frame;

    /** The field of a row's record that holds the first input. */
    final int firstField;

    WindowFunction(Frame frame, int firstField) {
        this.frame = frame;
        this.firstField = firstField;
    }

    /** {@code order} is that of the window's first term, if it has one. */
    public static WindowFunction of(
            WindowCall call, @Nullable SortOrder order, int firstField, Environment environment) {
        Window.Frame written = call.frame();
        Frame frame = new Frame(
                edge(written, written.start(), call.startOffset(), false, order, environment),
                edge(written, written.end(), call.endOffset(), true, order, environment),
                written.exclude());
        SqlFunction.OfAggregate aggregate = call.aggregate();
        if (aggregate == null) {
            return new RankingCall(
                    Objects.requireNonNull(Ranking.named(call.name())),
                    frame,
                    firstField,
                    call.inputs().size());
        }
        Execution execution = environment.execution();
        if (!call.builtIn() || !call.collation().isBuiltIn()) {
            execution.requireCaller();
        }
        boolean slides = written.start().edge() != Window.Edge.UNBOUNDED_PRECEDING;
        int arguments = call.inputs().size() - (call.filtered() ? 1 : 0);
        if (slides
                && !frame.hasHoles()
                && call.builtIn()
                && (call.name().equals("min") || call.name().equals("max"))) {
            return new SlidingExtreme(call, frame, firstField, execution);
        }
        Aggregate state = aggregate.instantiate(new CallSite(execution.context(), arguments, call.collation(), null));
        return new SlidingAggregate(
                execution, slides ? state.forSlidingFrame() : state, frame, firstField, arguments, call.filtered());
    }

    private static FrameEdge edge(
            Window.Frame frame,
            Window.Boundary boundary,
            @Nullable Expr offset,
            boolean isEnd,
            @Nullable SortOrder order,
            Environment environment) {
        return new FrameEdge(
                frame.unit(), boundary.edge(), offset == null ? null : environment.evaluator(offset), isEnd, order);
    }

    public void startPartition() {
        frame.startPartition();
    }

    /** Called for each row in turn. */
    public abstract void compute(Partition partition, int row, int group, Value into);
}
