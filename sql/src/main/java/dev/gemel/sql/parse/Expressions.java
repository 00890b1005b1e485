package dev.gemel.sql.parse;

import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Expression.Call;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.syntax.Ordering;
import dev.gemel.sql.syntax.PackedCells;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Builds expressions from the parse tree. */
final class Expressions {
    final Queries queries;
    private final Source source;

    /** The greatest height among the expressions built since {@link #takeHeight}. */
    private int height;

    Expressions(Source source) {
        this.source = source;
        this.queries = new Queries(source, this);
    }

    Expression expression(SqlGrammar.ExprContext node) {
        int siblings = takeHeight();
        Precedence precedence = new Precedence(this, source, node);
        Expression result = precedence.whole();
        height = Math.max(siblings, precedence.height);
        return result;
    }

    int takeHeight() {
        int taken = height;
        height = 0;
        return taken;
    }

    @Nullable
    Expression optional(SqlGrammar.@Nullable ExprContext node) {
        return node == null ? null : expression(node);
    }

    @Nullable
    Expression where(SqlGrammar.@Nullable WhereContext node) {
        return node == null ? null : expression(node.expr());
    }

    List<Expression> list(SqlGrammar.@Nullable ExprsContext node) {
        return node == null ? List.of() : list(node.expr());
    }

    private List<Expression> list(List<SqlGrammar.ExprContext> nodes) {
        List<Expression> list = new ArrayList<>(nodes.size());
        for (SqlGrammar.ExprContext each : nodes) {
            list.add(expression(each));
        }
        return list;
    }

    List<Ordering> orderings(SqlGrammar.@Nullable OrderingsContext node) {
        List<Ordering> terms = new ArrayList<>();
        for (SqlGrammar.OrderingContext term : node == null ? List.<SqlGrammar.OrderingContext>of() : node.ordering()) {
            Boolean nullsFirst = term.K_NULLS() == null ? null : Boolean.valueOf(term.K_FIRST() != null);
            terms.add(new Ordering(expression(term.expr()), term.K_DESC() != null, nullsFirst));
        }
        return terms;
    }

    List<Ordering> orderBy(SqlGrammar.@Nullable OrderByContext node) {
        return orderings(node == null ? null : node.orderings());
    }

    /** The token of an operand that is a number, perhaps in parentheses. */
    static @Nullable Token loneNumber(ParserRuleContext part) {
        ParserRuleContext node = part;
        while (node instanceof SqlGrammar.PrimaryContext primary
                && primary.list != null
                && primary.list.size == 1
                && primary.list.expr(0).size == 1) {
            node = primary.list.expr(0).primary(0);
        }
        return node instanceof SqlGrammar.PrimaryContext && node.getStart().getType() == SqlGrammar.NUMBER
                ? node.getStart()
                : null;
    }

    Expression primary(SqlGrammar.PrimaryContext node) {
        Token first = node.getStart();
        Object last = node.parts[node.size - 1];
        if (last instanceof SqlGrammar.CallContext call) {
            return call(source.name(first).text(), call);
        } else if (last instanceof SqlGrammar.ReferenceContext reference) {
            return reference(first, reference.name());
        }
        return switch (first.getType()) {
            case SqlGrammar.NUMBER, SqlGrammar.STRING, SqlGrammar.BLOB, SqlGrammar.K_NULL ->
                Literals.of(first.getType(), first.getText());
            case SqlGrammar.PARAMETER -> new Expression.Parameter(((Lexeme) first).parameter);
            case SqlGrammar.K_CURRENT_DATE, SqlGrammar.K_CURRENT_TIME, SqlGrammar.K_CURRENT_TIMESTAMP ->
                Call.of(first.getText());
            case SqlGrammar.LP -> parenthesized(node);
            case SqlGrammar.K_EXISTS -> new Expression.Exists(queries.select(node.select()));
            case SqlGrammar.K_CAST ->
                new Expression.Cast(expression(node.operand), node.type() == null ? "" : source.text(node.type()));
            case SqlGrammar.K_CASE ->
                new Expression.Case(
                        optional(node.operand), list(node.whens), list(node.thens), optional(node.otherwise));
            case SqlGrammar.K_RAISE -> new Expression.Raise(conflictAction(node.action), optional(node.operand));
            default -> new Expression.ColumnName(null, null, source.name(first));
        };
    }

    static ConflictAction conflictAction(Token keyword) {
        return ConflictAction.valueOf(keyword.getText().toUpperCase(Locale.ROOT));
    }

    private Expression reference(Token first, List<SqlGrammar.NameContext> rest) {
        return rest.size() == 1
                ? new Expression.ColumnName(null, source.name(first), source.name(rest.get(0)))
                : new Expression.ColumnName(source.name(first), source.name(rest.get(0)), source.name(rest.get(1)));
    }

    private Expression parenthesized(SqlGrammar.PrimaryContext node) {
        if (node.list == null) {
            return new Expression.Subquery(queries.select(node.select()));
        }
        List<Expression> items = list(node.list);
        return items.size() == 1 ? items.get(0) : new Expression.Row(items);
    }

    Expression postfix(Expression operand, SqlGrammar.PostfixContext node) {
        if (node.K_COLLATE() != null) {
            return new Expression.Collate(operand, source.name(node.plainName()).text());
        }
        if (node.K_IN() == null) {
            return new Expression.Binary(
                    node.K_ISNULL() != null ? Operator.IS : Operator.IS_NOT, operand, Literals.NULL);
        }
        Expression in;
        if (node.qualified() != null) {
            List<Expression> arguments = node.LP() == null ? null : list(node.exprs());
            From.Source table = new From.Named(source.qualified(node.qualified()), arguments, null, false);
            in = new Expression.InQuery(operand, Select.allOf(List.of(From.of(table, null))));
        } else if (node.select() != null) {
            in = new Expression.InQuery(operand, queries.select(node.select()));
        } else {
            PackedCells.Rows literals = ((Lexeme) node.getStop()).rows;
            List<Expression> items = literals != null ? literals.cells() : list(node.exprs());
            in = items.size() == 1 && items.get(0) instanceof Expression.Subquery only
                    ? new Expression.InQuery(operand, only.query())
                    : new Expression.InList(operand, items);
        }
        return node.K_NOT() == null ? in : new Expression.Unary(Expression.Prefix.NOT, in);
    }

    private Expression call(String name, SqlGrammar.CallContext node) {
        Window over = node.window() != null
                ? window(node.window())
                : node.name() == null
                        ? null
                        : new Window(source.name(node.name()).text(), true, List.of(), List.of(), null);
        return new Call(
                name,
                list(node.exprs()),
                node.K_DISTINCT() != null,
                orderBy(node.orderBy()),
                where(node.where()),
                over);
    }

    Window window(SqlGrammar.WindowContext node) {
        String base = node.name() == null ? null : source.name(node.name()).text();
        return new Window(
                base,
                false,
                list(node.exprs()),
                orderBy(node.orderBy()),
                node.frame() == null ? null : frame(node.frame()));
    }

    private Window.Frame frame(SqlGrammar.FrameContext node) {
        Window.Unit unit = Window.Unit.valueOf(node.getStart().getText().toUpperCase(Locale.ROOT));
        Window.Boundary start = boundary(node.boundary(0));
        Window.Boundary end = node.K_BETWEEN() == null
                ? new Window.Boundary(Window.Edge.CURRENT_ROW, null)
                : boundary(node.boundary(1));
        if (start.edge() == Window.Edge.UNBOUNDED_FOLLOWING
                || end.edge() == Window.Edge.UNBOUNDED_PRECEDING
                || start.edge().compareTo(end.edge()) > 0) {
            throw source.errorAt(node.getStart(), "unsupported frame specification");
        }
        Window.Exclude exclude = node.K_EXCLUDE() == null
                ? Window.Exclude.NO_OTHERS
                : switch (node.getStop().getType()) {
                    case SqlGrammar.K_ROW -> Window.Exclude.CURRENT_ROW;
                    case SqlGrammar.K_GROUP -> Window.Exclude.GROUP;
                    case SqlGrammar.K_TIES -> Window.Exclude.TIES;
                    default -> Window.Exclude.NO_OTHERS;
                };
        return new Window.Frame(unit, start, end, exclude);
    }

    private Window.Boundary boundary(SqlGrammar.BoundaryContext node) {
        if (node.K_CURRENT() != null) {
            return new Window.Boundary(Window.Edge.CURRENT_ROW, null);
        }
        boolean preceding = node.K_PRECEDING() != null;
        return node.expr() == null
                ? new Window.Boundary(
                        preceding ? Window.Edge.UNBOUNDED_PRECEDING : Window.Edge.UNBOUNDED_FOLLOWING, null)
                : new Window.Boundary(
                        preceding ? Window.Edge.PRECEDING : Window.Edge.FOLLOWING, expression(node.expr()));
    }
}
