package dev.gemel.sql.bind;

import dev.gemel.sql.DeepStack;
import dev.gemel.sql.Limits;
import dev.gemel.sql.ResultColumn;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.View;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.function.Functions;
import dev.gemel.sql.plan.Query;
import dev.gemel.sql.storage.KeyLayout;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.value.Collation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The way in to the query engine: it resolves names against a catalog, and makes programs that share one {@link Run}. */
public final class Compiler {
    /** Views and common table expressions can multiply each other without end. */
    private static final int MAX_RELATIONS = 65_535;

    /** A query that is ready to run. Its columns are evaluated only when they are read. */
    public record Compiled(RowSource rows, List<Query.Output> outputs) {
        public List<ResultColumn> columns() {
            List<ResultColumn> columns = new ArrayList<>();
            for (Query.Output output : outputs) {
                columns.add(output.description());
            }
            return columns;
        }
    }

    final Catalog catalog;
    final Run run;
    final Functions functions;
    final ExpressionBinder expressions = new ExpressionBinder(this);
    final SelectBinder selects = new SelectBinder(this);
    final List<View> openViews = new ArrayList<>();
    final List<Table> tables = new ArrayList<>();
    private int relations;
    private int depth;
    private boolean wentDeep;

    public Compiler(Catalog catalog, Run run) {
        this.catalog = catalog;
        this.run = run;
        this.functions = run.context().functions();
    }

    public Compiled select(Select select, Scope scope) {
        try {
            Query query = selects.bind(select, scope);
            Query.Built built = wentDeep ? DeepStack.call(() -> query.build(false)) : query.build(false);
            return new Compiled(built.rows(), query.outputs());
        } catch (StackOverflowError e) {
            throw Limits.tooDeep();
        }
    }

    public Expr expression(Expression expression, Scope scope) {
        return row(expression, scope, 1).get(0);
    }

    /** Compiles a row value or subquery of exactly {@code width} columns. */
    public List<Expr> row(Expression expression, Scope scope, int width) {
        try {
            List<Expr> values =
                    width == 1 ? List.of(expressions.bind(expression, scope)) : expressions.vector(expression, scope);
            if (values.size() != width) {
                throw SqlException.error(width + " columns assigned " + values.size() + " values");
            }
            return values;
        } catch (StackOverflowError e) {
            throw Limits.tooDeep();
        }
    }

    /** The columns of a view or a query, with the distinct names that they have as a table. */
    public static List<String> tableColumnNames(List<Query.Output> outputs) {
        List<String> names = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (Query.Output output : outputs) {
            String label = output.description().label();
            String name =
                    Names.same(label, "true") || Names.same(label, "false") ? "column" + (names.size() + 1) : label;
            int colon = name.lastIndexOf(':');
            String stem = colon > 0 && name.substring(colon + 1).matches("\\d+") ? name.substring(0, colon) : name;
            for (int suffix = 1; !taken.add(Names.fold(name)); suffix++) {
                name = stem + ":" + suffix;
            }
            names.add(name);
        }
        return names;
    }

    /** The tables that have been named so far, also through views, in that order. */
    public List<Table> tables() {
        return tables;
    }

    /**
     * Goes a level down, and returns whether that is the level at which to change to a {@link DeepStack}. A subquery
     * counts twice, as an expression and as a query, and views and common tables nest without parentheses.
     */
    boolean descend() {
        if (depth > 2 * Limits.NESTING) {
            throw Limits.tooDeep();
        }
        wentDeep |= ++depth == DeepStack.SHALLOW_LEVELS;
        return depth == DeepStack.SHALLOW_LEVELS;
    }

    void ascend() {
        depth--;
    }

    void countRelation() {
        if (++relations > MAX_RELATIONS) {
            throw SqlException.limit("too many references to tables: the limit is " + MAX_RELATIONS);
        }
    }

    Collation collation(String name) {
        return KeyLayout.collation(name, functions);
    }
}
