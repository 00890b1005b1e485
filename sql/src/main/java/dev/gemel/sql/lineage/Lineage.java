package dev.gemel.sql.lineage;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.bind.Binder;
import dev.gemel.sql.bind.Namespace;
import dev.gemel.sql.bind.Scope;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Query;
import dev.gemel.sql.logical.SourceIds;
import dev.gemel.sql.parse.Parsed;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.CreateTable;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.syntax.QualifiedName;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one statement does with its parameters and gives as results, under one catalog. It does not look into triggers. */
public final class Lineage {
    private static final Set<String> INTEGER_FUNCTIONS = Set.of(
            "changes",
            "charindex",
            "glob",
            "instr",
            "json_array_length",
            "json_error_position",
            "json_valid",
            "last_insert_rowid",
            "length",
            "like",
            "octet_length",
            "random",
            "sign",
            "total_changes",
            "unicode",
            "unixepoch");

    private final Catalog catalog;
    private final List<List<DateColumn>> met;
    private final BitSet comparedWithNumber = new BitSet();
    private final BitSet stored = new BitSet();
    private final BitSet fractional = new BitSet();

    public Lineage(Parsed parsed, Catalog catalog, Namespace namespace) {
        this.catalog = catalog;
        this.met = new ArrayList<>(Collections.nCopies(parsed.parameterNames().size(), List.of()));
        try {
            new Tracing(new Binder(catalog, namespace, parsed.parameterNames().size(), new SourceIds()))
                    .trace(parsed.statement());
        } catch (SqlException e) {
            // The schema has changed since the statement was prepared, and running it will say so.
        }
    }

    @SuppressWarnings("ReferenceEquality") // a catalog is replaced exactly when it changes
    public boolean isFor(Catalog current) {
        return catalog == current;
    }

    /** The columns that a parameter (from 0) is compared with or stored in, as it is. */
    public List<DateColumn> columnsMet(int parameter) {
        return met.get(parameter);
    }

    /** Whether a parameter is not stored, and is compared with a number in a place where text would stay text. */
    public boolean needsNumber(int parameter) {
        return comparedWithNumber.get(parameter) && !stored.get(parameter);
    }

    /** Whether a result column (from 0) that has an integer in one row can have a real in another. */
    public boolean mayHaveFractions(int column) {
        return fractional.get(column);
    }

    /** Holds the bound statement, which is let go once the answers are known. A write is traced as queries. */
    private final class Tracing {
        private final Binder binder;
        private final ValueFlow flow = new ValueFlow();

        Tracing(Binder binder) {
            this.binder = binder;
        }

        void trace(Statement statement) {
            if (statement instanceof Select select) {
                Query query = bind(select, new Scope());
                for (int i = 0; i < query.width(); i++) {
                    for (Expr origin : flow.origins(ValueFlow.column(query, i), true)) {
                        fractional.set(i, fractional.get(i) || mayBeReal(origin));
                    }
                }
            } else if (statement instanceof Change.Insert insert) {
                insert(insert, new Scope().with(insert.with()));
            } else if (statement instanceof Change.Update update) {
                change(update, update.assignments(), update.from(), update.where(), new Scope().with(update.with()));
            } else if (statement instanceof Change.Delete delete) {
                change(delete, List.of(), List.of(), delete.where(), new Scope().with(delete.with()));
            } else if (statement instanceof CreateTable table && table.query() != null) {
                bind(table.query(), new Scope());
            }
            for (ValueFlow.Comparison comparison : flow.comparisons) {
                List<Expr> left = flow.origins(comparison.left(), false);
                List<Expr> right = flow.origins(comparison.right(), false);
                meet(left, right, comparison);
                meet(right, left, comparison);
            }
        }

        private Query bind(Select select, Scope scope) {
            Query query = binder.select(select, scope).query();
            flow.add(query);
            return query;
        }

        private void insert(Change.Insert insert, Scope scope) {
            Change.Target target = insert.target();
            Table table = catalog.table(
                    target.name().databaseText(), target.name().name().text());
            List<Select.Item> items = new ArrayList<>();
            for (Name column : insert.columns()) {
                items.add(result(columnOf(target, column)));
            }
            if (items.isEmpty() && table != null) {
                for (Column column : table.columns()) {
                    if (column.generated() == null) {
                        items.add(result(columnOf(target, Name.of(column.name()))));
                    }
                }
            }
            if (insert.source() != null) {
                List<Select.Item> all = items.isEmpty() ? List.of(new Select.Star(null)) : items;
                Query columns = bind(select(all, target, List.of(), null), new Scope());
                Query source = bind(insert.source(), scope);
                for (int i = 0; i < Math.min(columns.width(), source.width()); i++) {
                    store(ValueFlow.column(source, i), ValueFlow.column(columns, i));
                }
            }
            for (Change.Upsert upsert : insert.upserts()) {
                if (table != null) {
                    Scope inner = scope.withRow("excluded", table.columns(), table, column -> Expr.NULL, true);
                    change(insert, upsert.assignments(), List.of(), upsert.where(), inner);
                }
            }
        }

        /** Binds {@code SELECT column, value, ... FROM target, from WHERE where}, and pairs those results. */
        private void change(
                Change change,
                List<Change.Assignment> assignments,
                List<From> from,
                @Nullable Expression where,
                Scope scope) {
            List<Select.Item> items = new ArrayList<>();
            for (Change.Assignment assignment : assignments) {
                List<Expression> columns = new ArrayList<>();
                for (Name column : assignment.columns()) {
                    columns.add(columnOf(change.target(), column));
                }
                Expression value = assignment.value();
                List<Expression> values = value instanceof Expression.Row row ? row.items() : List.of(value);
                if (values.size() == columns.size()) {
                    for (int i = 0; i < values.size(); i++) {
                        items.add(result(columns.get(i)));
                        items.add(result(values.get(i)));
                    }
                } else {
                    // Only a comparison can take a subquery's columns apart.
                    items.add(result(new Expression.Binary(Operator.EQUAL, new Expression.Row(columns), value)));
                    items.add(result(new Expression.Literal(null)));
                }
            }
            items.add(result(new Expression.Literal(null)));
            Query query = bind(select(items, change.target(), from, where), scope);
            for (int i = 0; i + 1 < query.width(); i += 2) {
                store(ValueFlow.column(query, i + 1), ValueFlow.column(query, i));
            }
        }

        private void store(List<Expr> values, List<Expr> columns) {
            meet(flow.origins(values, false), flow.origins(columns, false), null);
        }

        /** Notes what the parameters on one side meet on the other. Without a comparison, they are stored there. */
        private void meet(List<Expr> side, List<Expr> others, ValueFlow.@Nullable Comparison comparison) {
            List<DateColumn> columns = new ArrayList<>();
            boolean number = comparison != null && comparison.affinity() == Affinity.BLOB;
            for (Expr other : others) {
                Table table = flow.tableOf(other);
                if (table != null) {
                    columns.add(new DateColumn(table, ((Op.ColumnRef) other.op()).index(), comparison != null));
                }
                Value literal = other.literalValue();
                // A column without a type keeps a decimal's text, by which it can be found but not ordered.
                number &= other.affinity() != Affinity.TEXT
                        && (literal == null || literal.type() != Value.TEXT)
                        && (other.affinity() != Affinity.BLOB || (comparison != null && comparison.orders()));
            }
            for (Expr own : side) {
                if (own.op() instanceof Op.Parameter parameter) {
                    List<DateColumn> all = new ArrayList<>(met.get(parameter.index()));
                    all.addAll(columns);
                    met.set(parameter.index(), all);
                    if (comparison == null || number) {
                        (number ? comparedWithNumber : stored).set(parameter.index());
                    }
                }
            }
        }

        private boolean mayBeReal(Expr origin) {
            Op op = origin.op();
            Table table = flow.tableOf(origin);
            if (table != null) {
                int index = ((Op.ColumnRef) op).index();
                return index < table.columns().size()
                        && isForFractions(table.columns().get(index));
            } else if (op instanceof Op.FunctionCall call) {
                return !call.builtIn() || !INTEGER_FUNCTIONS.contains(call.name());
            } else if (op instanceof Op.Convert convert) {
                return convert.target() != Affinity.INTEGER;
            }
            return op instanceof Op.Literal literal && literal.value().type() == Value.REAL;
        }
    }

    private static boolean isForFractions(Column column) {
        String type = Names.fold(column.declaredType());
        return column.affinity() != Affinity.INTEGER
                && !type.startsWith("bool")
                && !type.startsWith("bit")
                && !DateColumn.isDeclaredDate(column);
    }

    private static Select.Item result(Expression expression) {
        return new Select.Result(expression, null, "");
    }

    private static Expression columnOf(Change.Target target, Name column) {
        return new Expression.ColumnName(
                null, target.alias() != null ? target.alias() : target.name().name(), column);
    }

    private Select select(
            List<Select.Item> items, Change.Target target, List<From> others, @Nullable Expression where) {
        List<From> from = new ArrayList<>(others);
        QualifiedName name = target.name();
        Table table = catalog.table(name.databaseText(), name.name().text());
        // A common table expression of the same name would hide it from a query, but not from a write.
        name = table == null ? name : new QualifiedName(Name.of(table.schema().name()), name.name());
        from.add(From.of(new From.Named(name, null, null, false), target.alias()));
        return Select.of(new Select.Simple(false, items, from, where, List.of(), null, List.of()));
    }
}
