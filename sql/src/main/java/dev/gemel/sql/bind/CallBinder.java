package dev.gemel.sql.bind;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.function.Ranking;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.logical.AggregateCall;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.SortKey;
import dev.gemel.sql.logical.WindowCall;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Expression.Call;
import dev.gemel.sql.syntax.Ordering;
import dev.gemel.sql.syntax.Window;
import dev.gemel.sql.value.Collation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Binds calls of scalar, aggregate and window functions. */
final class CallBinder {
    private final Binder statement;
    private final ExpressionBinder binder;

    CallBinder(Binder statement, ExpressionBinder binder) {
        this.statement = statement;
        this.binder = binder;
    }

    Expr bind(Call call, Scope scope) {
        String name = Names.fold(call.name());
        Ranking ranking = Ranking.named(name);
        if (call.over() != null) {
            return overWindow(call, call.over(), ranking, scope);
        }
        if (ranking != null
                && statement.functions.isBuiltIn(name, call.arguments().size())) {
            throw SqlException.error("misuse of window function " + call.name() + "()");
        }
        Expr own = statement.virtualRelations.isEmpty() ? null : ofVirtualTable(name, call, scope);
        if (own != null) {
            return own;
        }
        SqlFunction function =
                statement.functions.resolve(call.name(), call.arguments().size());
        if (function instanceof SqlFunction.OfAggregate aggregate) {
            return aggregate(call, aggregate, scope);
        }
        if (call.filter() != null || !call.orderBy().isEmpty()) {
            throw SqlException.error((call.filter() != null ? "FILTER" : "ORDER BY")
                    + " may not be used with non-aggregate " + call.name() + "()");
        }
        return scalar(name, (SqlFunction.OfScalar) function, binder.bindAll(call.arguments(), scope), scope);
    }

    /** A function whose first argument is a hidden column of a virtual table may be that table's own. */
    private @Nullable Expr ofVirtualTable(String name, Call call, Scope scope) {
        Slot slot = !call.arguments().isEmpty() && call.arguments().get(0) instanceof Expression.ColumnName column
                ? ExpressionBinder.slotOf(column, scope)
                : null;
        VirtualRelation relation = slot == null
                        || !slot.hidden()
                        || call.filter() != null
                        || !call.orderBy().isEmpty()
                ? null
                : hiding(slot.value().get());
        return relation == null ? null : relation.call(name, binder.bindAll(call.arguments(), scope));
    }

    private @Nullable VirtualRelation hiding(Expr column) {
        for (VirtualRelation relation : statement.virtualRelations) {
            if (relation.isHidden(column)) {
                return relation;
            }
        }
        return null;
    }

    private Expr scalar(String name, SqlFunction.OfScalar function, List<Expr> arguments, Scope scope) {
        if (!function.deterministic() && !"a CHECK constraint".equals(scope.storedIn)) {
            ExpressionBinder.forbidIfStored("non-deterministic functions", scope);
        }
        boolean builtIn = statement.functions.isBuiltIn(name, arguments.size());
        // These evaluate only the arguments that they need.
        switch (builtIn ? name : "") {
            case "coalesce", "ifnull" -> {
                return Expr.of(Op.Plain.COALESCE, arguments);
            }
            case "iif", "if" -> {
                return Expr.of(
                        Op.Plain.CASE,
                        arguments.size() % 2 == 1 ? arguments : Exprs.concat(arguments, List.of(Expr.NULL)));
            }
            default -> {
                return Expr.of(
                        new Op.FunctionCall(
                                name, function, builtIn, collationOf(arguments), scope.storedIn, scope.query != null),
                        arguments);
            }
        }
    }

    private static Collation collationOf(List<Expr> arguments) {
        Collation collation = null;
        for (Expr argument : arguments) {
            collation = collation != null ? collation : argument.collation();
        }
        return collation != null ? collation : Collation.BINARY;
    }

    private Expr aggregate(Call call, SqlFunction.OfAggregate function, Scope scope) {
        if (call.distinct() && call.arguments().size() != 1) {
            throw SqlException.error("DISTINCT aggregates must have exactly one argument");
        }
        List<Expr> arguments = binder.bindAll(call.arguments(), scope);
        Expr filter = call.filter() == null ? null : binder.bind(call.filter(), scope);
        AggregateCall bound = new AggregateCall(
                Names.fold(call.name()),
                function,
                statement.functions.isBuiltIn(call.name(), arguments.size()),
                collationOf(arguments),
                arguments,
                call.distinct() ? arguments.get(0).collationOrBinary() : null,
                filter,
                sortKeys(call.orderBy(), scope));
        Expr inputs = Expr.of(Op.Plain.AND, bound.inputs());
        Scope owner = ownerOf(inputs, scope);
        if (owner.query == null || !owner.allowsAggregates || owner.query.isComputedAfterJoin(inputs)) {
            throw SqlException.error("misuse of aggregate function " + call.name() + "()");
        }
        Expr result = owner.query.add(bound);
        Collation explicit = inputs.explicitCollation();
        return explicit == null ? result : Exprs.collate(result, explicit);
    }

    /** An aggregate belongs to the innermost query whose tables it reads. */
    private static Scope ownerOf(Expr inputs, Scope scope) {
        for (Scope each = scope; each != null; each = each.parent) {
            if (each.query != null && each.query.isReadBy(inputs)) {
                return each;
            }
        }
        return scope;
    }

    private List<SortKey> sortKeys(List<Ordering> terms, Scope scope) {
        List<SortKey> keys = new ArrayList<>();
        for (Ordering term : terms) {
            Expr value = binder.bind(term.expression(), scope);
            keys.add(new SortKey(value, SelectBinder.orderOf(term, value.collationOrBinary())));
        }
        return keys;
    }

    private Expr overWindow(Call call, Window over, @Nullable Ranking ranking, Scope scope) {
        SqlFunction function = ranking != null
                ? null
                : statement.functions.resolve(call.name(), call.arguments().size());
        checkWindowCall(call, ranking, function, scope);
        Window window = Windows.resolve(over, scope.windows);
        scope.allowsWindows = false;
        List<Expr> inputs = binder.bindAll(call.arguments(), scope);
        Collation collation = collationOf(inputs);
        List<SortKey> partition = new ArrayList<>();
        for (Expr term : binder.bindAll(window.partitionBy(), scope)) {
            partition.add(SortKey.ascending(term));
        }
        List<SortKey> order = sortKeys(window.orderBy(), scope);
        Window.Frame frame = window.frame() != null ? window.frame() : Windows.DEFAULT_FRAME;
        if (frame.unit() == Window.Unit.RANGE
                && (frame.start().offset() != null || frame.end().offset() != null)
                && order.size() != 1) {
            throw SqlException.error("RANGE with offset PRECEDING/FOLLOWING requires one ORDER BY expression");
        }
        if (call.filter() != null) {
            inputs.add(binder.bind(call.filter(), scope));
        }
        WindowCall bound = new WindowCall(
                Names.fold(call.name()),
                (SqlFunction.OfAggregate) function,
                statement.functions.isBuiltIn(call.name(), call.arguments().size()),
                collation,
                List.copyOf(inputs),
                call.filter() != null,
                frame,
                offset(frame.start(), scope),
                offset(frame.end(), scope));
        scope.allowsWindows = true;
        return Objects.requireNonNull(scope.query).add(bound, partition, order);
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

    /** An offset that varies is reported when it is needed, like any other bad one. */
    private @Nullable Expr offset(Window.Boundary boundary, Scope scope) {
        Expr offset = boundary.offset() == null ? null : binder.bind(boundary.offset(), scope);
        return offset == null || (offset.isConstant() && !offset.hasSubquery()) ? offset : Expr.NULL;
    }
}
