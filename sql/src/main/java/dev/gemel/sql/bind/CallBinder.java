package dev.gemel.sql.bind;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.exec.AggregateCall;
import dev.gemel.sql.exec.SortKey;
import dev.gemel.sql.expr.Choice;
import dev.gemel.sql.expr.Coalesce;
import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Constant;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.FunctionCall;
import dev.gemel.sql.expr.Junction;
import dev.gemel.sql.expr.Retyped;
import dev.gemel.sql.function.Aggregate;
import dev.gemel.sql.function.CallSite;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.syntax.Expression.Call;
import dev.gemel.sql.syntax.Ordering;
import dev.gemel.sql.syntax.Window;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.window.Frame;
import dev.gemel.sql.window.FrameEdge;
import dev.gemel.sql.window.Ranking;
import dev.gemel.sql.window.RankingCall;
import dev.gemel.sql.window.SlidingAggregate;
import dev.gemel.sql.window.WindowCall;
import dev.gemel.sql.window.WindowSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Compiles calls of scalar, aggregate and window functions. */
final class CallBinder {
    private final Compiler compiler;
    private final ExpressionBinder binder;

    CallBinder(Compiler compiler, ExpressionBinder binder) {
        this.compiler = compiler;
        this.binder = binder;
    }

    Expr bind(Call call, Scope scope) {
        String name = Names.fold(call.name());
        Ranking ranking = Ranking.named(name);
        if (call.over() != null) {
            return overWindow(call, call.over(), ranking, scope);
        }
        if (ranking != null
                && compiler.functions.isBuiltIn(name, call.arguments().size())) {
            throw SqlException.error("misuse of window function " + call.name() + "()");
        }
        SqlFunction function =
                compiler.functions.resolve(call.name(), call.arguments().size());
        if (function instanceof SqlFunction.OfAggregate aggregate) {
            return aggregate(call, aggregate, scope);
        }
        if (call.filter() != null || !call.orderBy().isEmpty()) {
            throw SqlException.error((call.filter() != null ? "FILTER" : "ORDER BY")
                    + " may not be used with non-aggregate " + call.name() + "()");
        }
        return scalar(name, (SqlFunction.OfScalar) function, binder.bindAll(call.arguments(), scope), scope);
    }

    private Expr scalar(String name, SqlFunction.OfScalar function, List<Expr> arguments, Scope scope) {
        if (!function.deterministic() && !"a CHECK constraint".equals(scope.storedIn)) {
            ExpressionBinder.forbidIfStored("non-deterministic functions", scope);
        }
        // These evaluate only the arguments that they need.
        switch (compiler.functions.isBuiltIn(name, arguments.size()) ? name : "") {
            case "coalesce", "ifnull" -> {
                return new Coalesce(arguments);
            }
            case "iif", "if" -> {
                return conditional(arguments);
            }
            default -> {
                return new FunctionCall(
                        name,
                        function.instantiate(site(arguments, scope)),
                        arguments,
                        function.deterministic(),
                        scope.query != null ? compiler.run : null);
            }
        }
    }

    private static Expr conditional(List<Expr> arguments) {
        List<Expr> conditions = new ArrayList<>();
        List<Expr> results = new ArrayList<>();
        for (int i = 0; i + 1 < arguments.size(); i += 2) {
            conditions.add(arguments.get(i));
            results.add(arguments.get(i + 1));
        }
        results.add(arguments.size() % 2 == 1 ? arguments.get(arguments.size() - 1) : Constant.literal(null));
        return new Choice(conditions, results);
    }

    private CallSite site(List<Expr> arguments, Scope scope) {
        Collation collation = null;
        for (Expr argument : arguments) {
            collation = collation != null ? collation : argument.collation();
        }
        return new CallSite(
                compiler.run.context(),
                arguments.size(),
                collation != null ? collation : Collation.BINARY,
                scope.storedIn);
    }

    private Expr aggregate(Call call, SqlFunction.OfAggregate function, Scope scope) {
        if (call.distinct() && call.arguments().size() != 1) {
            throw SqlException.error("DISTINCT aggregates must have exactly one argument");
        }
        List<Expr> arguments = binder.bindAll(call.arguments(), scope);
        Expr filter = call.filter() == null ? null : binder.bind(call.filter(), scope);
        AggregateCall bound = new AggregateCall(
                compiler.run,
                Names.fold(call.name()),
                function.instantiate(site(arguments, scope)),
                arguments,
                call.distinct(),
                filter,
                sortKeys(call.orderBy(), scope));
        Expr inputs = Junction.and(bound.inputs());
        Scope owner = ownerOf(inputs, scope);
        if (owner.query == null || !owner.allowsAggregates || owner.query.isComputedAfterJoin(inputs)) {
            throw SqlException.error("misuse of aggregate function " + call.name() + "()");
        }
        return Retyped.explicitly(owner.query.add(bound), inputs.explicitCollation());
    }

    /** An aggregate belongs to the innermost query whose tables it reads. */
    private static Scope ownerOf(Expr inputs, Scope scope) {
        List<ColumnRef> columns = new ArrayList<>();
        inputs.collectColumns(columns);
        for (Scope each = scope; each != null; each = each.parent) {
            for (ColumnRef column : columns) {
                if (each.query != null && each.query.from.owns(column.row())) {
                    return each;
                }
            }
        }
        return scope;
    }

    private List<SortKey> sortKeys(List<Ordering> terms, Scope scope) {
        List<SortKey> keys = new ArrayList<>();
        for (Ordering term : terms) {
            Expr value = binder.bind(term.expression(), scope);
            keys.add(SortKey.of(value, value.collationOrBinary(), term));
        }
        return keys;
    }

    private Expr overWindow(Call call, Window over, @Nullable Ranking ranking, Scope scope) {
        SqlFunction function = ranking != null
                ? null
                : compiler.functions.resolve(call.name(), call.arguments().size());
        checkWindowCall(call, ranking, function, scope);
        Window window = Windows.resolve(over, scope.windows);
        scope.allowsWindows = false;
        List<Expr> inputs = binder.bindAll(call.arguments(), scope);
        List<SortKey> partition = new ArrayList<>();
        for (Expr term : binder.bindAll(window.partitionBy(), scope)) {
            partition.add(SortKey.ascending(term));
        }
        WindowSpec spec = new WindowSpec(partition, sortKeys(window.orderBy(), scope));
        Frame frame = frame(window, spec, scope);
        WindowCall bound;
        if (function instanceof SqlFunction.OfAggregate aggregate) {
            Aggregate state = aggregate.instantiate(site(inputs, scope));
            if (call.filter() != null) {
                inputs.add(binder.bind(call.filter(), scope));
            }
            boolean slides = window.frame() != null && window.frame().start().edge() != Window.Edge.UNBOUNDED_PRECEDING;
            bound = new SlidingAggregate(
                    compiler.run, slides ? state.forSlidingFrame() : state, spec, frame, inputs, call.filter() != null);
        } else {
            bound = new RankingCall(Objects.requireNonNull(ranking), spec, frame, inputs);
        }
        scope.allowsWindows = true;
        return Objects.requireNonNull(scope.query).add(bound);
    }

    private static void checkWindowCall(
            Call call, @Nullable Ranking ranking, @Nullable SqlFunction function, Scope scope) {
        String problem = null;
        if (function instanceof SqlFunction.OfScalar) {
            problem = call.name() + "() may not be used as a window function";
        } else if (ranking != null && !ranking.accepts(call.arguments().size())) {
            problem = "wrong number of arguments to function " + call.name() + "()";
        } else if (!scope.allowsWindows) {
            problem = "misuse of window function " + call.name() + "()";
        } else if (call.distinct() || !call.orderBy().isEmpty()) {
            problem = (call.distinct() ? "DISTINCT" : "ORDER BY") + " is not supported for window functions";
        } else if (ranking != null && call.filter() != null) {
            problem = "FILTER clause may only be used with aggregate window functions";
        }
        if (problem != null) {
            throw SqlException.error(problem);
        }
    }

    private Frame frame(Window window, WindowSpec spec, Scope scope) {
        Window.Frame frame = window.frame() != null ? window.frame() : Windows.DEFAULT_FRAME;
        if (frame.unit() == Window.Unit.RANGE
                && (frame.start().offset() != null || frame.end().offset() != null)
                && spec.order().size() != 1) {
            throw SqlException.error("RANGE with offset PRECEDING/FOLLOWING requires one ORDER BY expression");
        }
        return new Frame(edge(frame, false, spec, scope), edge(frame, true, spec, scope), frame.exclude());
    }

    private FrameEdge edge(Window.Frame frame, boolean isEnd, WindowSpec spec, Scope scope) {
        Window.Boundary boundary = isEnd ? frame.end() : frame.start();
        Expr offset = boundary.offset() == null ? null : binder.bind(boundary.offset(), scope);
        // An offset that varies is reported when it is needed, like any other bad one.
        offset = offset == null
                        || (offset.isConstant()
                                && boundary.offset() != null
                                && boundary.offset().query() == null)
                ? offset
                : Constant.literal(null);
        return new FrameEdge(
                frame.unit(),
                boundary.edge(),
                offset,
                isEnd,
                spec.order().isEmpty() ? null : spec.order().get(0));
    }
}
