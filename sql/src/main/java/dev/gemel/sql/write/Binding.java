package dev.gemel.sql.write;

import dev.gemel.sql.bind.Compiler;
import dev.gemel.sql.bind.Scope;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Constant;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Registers;
import dev.gemel.sql.expr.Retyped;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.function.Functions;
import dev.gemel.sql.plan.Query;
import dev.gemel.sql.storage.KeyLayout;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.With;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.util.List;
import java.util.function.IntFunction;

/** Compiles the expressions and queries at one place in a write, where certain rows and tables have names. */
final class Binding {
    /** A compiled query. {@code tables} are those that it reads, also through views. */
    record Source(RowSource rows, List<Query.Output> outputs, List<Table> tables) {
        int width() {
            return outputs.size();
        }
    }

    private final Compiler compiler;
    private final Functions functions;
    private final Scope scope;

    private Binding(Compiler compiler, Functions functions, Scope scope) {
        this.compiler = compiler;
        this.functions = functions;
        this.scope = scope;
    }

    static Binding of(Catalog catalog, Run run) {
        return new Binding(new Compiler(catalog, run), run.context().functions(), new Scope());
    }

    private Binding in(Scope inner) {
        return new Binding(compiler, functions, inner);
    }

    Binding inTrigger(boolean mainOnly) {
        return in(scope.inTrigger(!mainOnly));
    }

    Binding with(With with) {
        return in(scope.with(with));
    }

    /** Adds a row that changes as the statement runs. Its columns need no qualifier. */
    Binding withRow(String name, Subject subject, Registers row) {
        return in(scope.withRow(name, subject.columns(), subject.table(), new Columns(subject, row, true), false));
    }

    /** Adds the row that an upsert could not insert. As in SQLite, its columns have no affinity. */
    Binding withExcluded(Subject subject, Registers row) {
        return in(
                scope.withRow("excluded", subject.columns(), subject.table(), new Columns(subject, row, false), true));
    }

    /** Adds a row such as NEW, which stays the same until the run is reset, and so makes no subquery correlated. */
    Binding withFixedRow(String name, Subject subject, Value[] row, boolean typed) {
        IntFunction<Expr> values = column -> Retyped.asColumn(
                Constant.parameter(row[column]), affinity(subject, column, typed), collation(subject, column));
        return in(scope.withRow(name, subject.columns(), subject.table(), values, true));
    }

    private final class Columns implements IntFunction<Expr> {
        private final Subject subject;
        private final Registers row;
        private final boolean typed;

        Columns(Subject subject, Registers row, boolean typed) {
            this.subject = subject;
            this.row = row;
            this.typed = typed;
        }

        @Override
        public Expr apply(int column) {
            return new ColumnRef(row, column, affinity(subject, column, typed), collation(subject, column));
        }
    }

    private static Affinity affinity(Subject subject, int column, boolean typed) {
        return subject.canonical(column) == subject.rowid()
                ? Affinity.INTEGER
                : typed ? subject.columns().get(column).affinity() : Affinity.NONE;
    }

    private Collation collation(Subject subject, int column) {
        return column == subject.rowid()
                ? Collation.BINARY
                : KeyLayout.collation(subject.columns().get(column).collation(), functions);
    }

    Expr expression(Expression expression) {
        return compiler.expression(expression, scope);
    }

    /** See {@link Scope#storedIn}. */
    Expr stored(Expression expression, String place) {
        return compiler.expression(expression, scope.storedIn(place));
    }

    List<Expr> row(Expression expression, int width) {
        return compiler.row(expression, scope, width);
    }

    Source query(Select select) {
        int known = tables().size();
        Compiler.Compiled compiled = compiler.select(select, scope);
        return new Source(compiled.rows(), compiled.outputs(), List.copyOf(tables().subList(known, tables().size())));
    }

    /** The tables read by all that has been compiled for this run. */
    List<Table> tables() {
        return compiler.tables();
    }

    boolean isBuiltIn(Expression.Call call) {
        return functions.isBuiltIn(call.name(), call.arguments().size());
    }
}
