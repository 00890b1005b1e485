package dev.gemel.sql.bind;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.table.FunctionTable;
import dev.gemel.sql.table.StoredTable;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** An element of a FROM clause while its query is being bound. */
class RelationBuilder {
    final int source;
    final List<Expr> on = new ArrayList<>();

    /** Those of a table that is called as a function. They are bound once all names of the clause are known. */
    final List<Expr> arguments = new ArrayList<>();

    From.Join join = From.Join.INNER;
    private final String alias;
    private final Relation.@Nullable Content content;

    /** A subclass gives its content later. */
    RelationBuilder(int source, String alias, Relation.@Nullable Content content) {
        this.source = source;
        this.alias = alias;
        this.content = content;
    }

    Relation.Content content() {
        return Objects.requireNonNull(content);
    }

    final Relation build() {
        return new Relation(source, alias, content(), join, List.copyOf(on));
    }

    /** A table-valued function. */
    static final class OfFunction extends RelationBuilder implements IntFunction<Expr> {

        private final FunctionTable table;

        OfFunction(int source, String alias, TableFunction function) {
            super(source, alias, null);
            this.table = new FunctionTable(function);
        }

        @Override
        public Expr apply(int column) {
            return Expr.column(source, column, Affinity.BLOB, Collation.BINARY);
        }

        @Override
        Relation.Content content() {
            return new Relation.TableRef(table, Map.of(), List.of(), List.of(), List.copyOf(arguments));
        }
    }

    /** A stored table. It gives the expression of each column, and after the last that of the rowid. */
    static final class OfTable extends RelationBuilder implements IntFunction<Expr> {
        private final Binder statement;
        private final StoredTable stored;
        private final Table table;
        private final @Nullable Expr[] columns;
        private final Map<Integer, Expr> definitions = new HashMap<>();
        private final BitSet generating = new BitSet();

        OfTable(Binder statement, String alias, StoredTable stored) {
            super(statement.ids.next(), alias, null);
            this.statement = statement;
            this.stored = stored;
            this.table = stored.table();
            this.columns = new Expr[stored.width()];
        }

        @Override
        public Expr apply(int position) {
            int rowid = columns.length - 1;
            int index = position == table.rowidAlias() ? rowid : position;
            Expr known = columns[index];
            if (known == null) {
                known = index == rowid ? Expr.column(source, index, Affinity.INTEGER, null) : define(index);
                columns[index] = known;
            }
            return known;
        }

        private Expr define(int index) {
            Column column = table.columns().get(index);
            Expression formula = column.stored() ? column.defaultValue() : column.generated();
            // A row lacks a stored column only if that was added later, and then its default calls nothing.
            if (formula != null && !(column.stored() && callsFunction(formula))) {
                if (generating.get(index)) {
                    throw SqlException.error("generated column loop on \"" + column.name() + "\"");
                }
                generating.set(index);
                definitions.put(index, Expr.of(new Op.Convert(column.affinity(), false), bind(formula)));
            }
            return Expr.column(source, index, column.affinity(), statement.collation(column.collation()));
        }

        private static boolean callsFunction(Expression expression) {
            boolean calls = expression instanceof Expression.Call;
            for (Expression child : expression.children()) {
                calls = calls || callsFunction(child);
            }
            return calls;
        }

        /** Binds an expression of the table's definition to this relation's row. */
        private Expr bind(Expression expression) {
            Scope own = new Scope(new Scope());
            own.ofDefinition = true;
            own.sources.add(Source.of(table.name(), table, this));
            own.visible.addAll(own.sources.get(0).columns());
            return statement.expressions.bind(expression, own);
        }

        private List<Expr> bindAll(List<Expression> expressions) {
            List<Expr> all = new ArrayList<>();
            for (Expression expression : expressions) {
                all.add(bind(expression));
            }
            return List.copyOf(all);
        }

        @Override
        Relation.Content content() {
            List<Expr> indexed = bindAll(stored.indexedExpressions());
            List<Expr> partials = bindAll(stored.partialConditions());
            return new Relation.TableRef(stored, Map.copyOf(definitions), indexed, partials, List.of());
        }
    }
}
