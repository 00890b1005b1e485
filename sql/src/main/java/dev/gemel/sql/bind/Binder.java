package dev.gemel.sql.bind;

import dev.gemel.sql.DeepStack;
import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.View;
import dev.gemel.sql.function.registry.Functions;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.SourceIds;
import dev.gemel.sql.storage.KeyLayout;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.value.Collation;
import java.util.ArrayList;
import java.util.List;

/** Binds the queries and expressions of one statement, whose sources it numbers. */
public final class Binder {
    /** Views and common table expressions can multiply each other without end. */
    private static final int MAX_RELATIONS = 65_535;

    final Catalog catalog;
    final Namespace namespace;
    final Functions functions;
    final int parameterCount;
    final SourceIds ids;
    final ExpressionBinder expressions = new ExpressionBinder(this);
    final SelectBinder selects = new SelectBinder(this);
    final List<View> openViews = new ArrayList<>();
    final List<Table> tables = new ArrayList<>();
    final List<VirtualRelation> virtualRelations = new ArrayList<>();
    boolean readsSystemTable;
    private int relations;
    private int depth;
    private boolean wentDeep;

    public Binder(Catalog catalog, Namespace namespace, int parameterCount, SourceIds ids) {
        this.catalog = catalog;
        this.namespace = namespace;
        this.functions = namespace.functions();
        this.parameterCount = parameterCount;
        this.ids = ids;
    }

    public BoundQuery select(Select select, Scope scope) {
        try {
            return selects.bind(select, scope);
        } catch (StackOverflowError e) {
            throw Limits.tooDeep();
        }
    }

    public Expr expression(Expression expression, Scope scope) {
        return row(expression, scope, 1).get(0);
    }

    /** Binds a row value or subquery of exactly {@code width} columns. */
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
    public static List<String> tableColumnNames(List<Output> outputs, boolean inSchema) {
        List<String> labels = new ArrayList<>();
        for (Output output : outputs) {
            labels.add(inSchema ? output.inSchema() : output.inSubquery());
        }
        return Names.distinct(labels);
    }

    /** The tables that have been named so far, also through views, in that order. */
    public List<Table> tables() {
        return tables;
    }

    /** Whether what it has bound belongs to its connection alone. */
    public boolean readsSystemTable() {
        return readsSystemTable;
    }

    /** Whether what it has bound nests so deeply that working on it takes a {@link DeepStack}. */
    public boolean wentDeep() {
        return wentDeep;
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
