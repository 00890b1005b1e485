package dev.gemel.sql.write;

import dev.gemel.sql.DeepStack;
import dev.gemel.sql.bind.Binder;
import dev.gemel.sql.bind.BoundQuery;
import dev.gemel.sql.bind.Output;
import dev.gemel.sql.bind.Scope;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.eval.RowSource;
import dev.gemel.sql.exec.Feed;
import dev.gemel.sql.exec.Operators;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.physical.Plan;
import dev.gemel.sql.storage.KeyLayout;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.With;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Registers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Compiles the expressions and queries at one place in a write, where certain rows and tables have names. */
final class Binding {
    /** A compiled query. {@code tables} are those that it reads, also through views. */
    record Source(RowSource rows, Plan plan, List<Output> outputs, List<Table> tables) {
        int width() {
            return outputs.size();
        }
    }

    private final WriteRun statement;
    private final Binder binder;
    private final Operators operators;
    private final Scope scope;

    private Binding(WriteRun statement, Binder binder, Operators operators, Scope scope) {
        this.statement = statement;
        this.binder = binder;
        this.operators = operators;
        this.scope = scope;
    }

    /** For what runs in {@code run}. Only the statement's own execution has parameters that its text can name. */
    static Binding of(WriteRun statement, Execution run) {
        int parameters = run.hasParameters(statement.parameters) ? statement.parameters.length : 0;
        return new Binding(
                statement,
                new Binder(statement.catalog, statement.context, parameters, statement.ids),
                new Operators(run, statement.planner.subplans(), statement.profile),
                new Scope());
    }

    private Binding in(Scope inner) {
        return new Binding(statement, binder, operators, inner);
    }

    Binding inTrigger(SchemaId home) {
        return in(scope.inTrigger(home));
    }

    Binding with(With with) {
        return in(scope.with(with));
    }

    /** See {@link Scope#storedIn}. */
    Binding storedIn(String place) {
        return in(scope.storedIn(place));
    }

    /** Adds a row that changes as the statement runs. Its columns need no qualifier. */
    Binding withRow(String name, Row row) {
        return withRow(name, row.subject, row.source, row.registers);
    }

    Binding withRow(String name, Subject subject, int source, Registers row) {
        operators.environment().bind(source, row);
        return in(scope.withRow(
                name, subject.columns(), subject.table(), new Columns(subject, source, true, false), false));
    }

    /** Adds the row that an upsert could not insert. As in SQLite, its columns have no affinity. */
    Binding withExcluded(Subject subject, Registers row) {
        int source = statement.ids.next();
        operators.environment().bind(source, row);
        return in(scope.withRow(
                "excluded", subject.columns(), subject.table(), new Columns(subject, source, false, false), true));
    }

    /**
     * Adds a row such as NEW, which is the execution's parameters from {@code first} on. It stays the same until that is
     * reset, and so makes no subquery correlated.
     */
    Binding withFixedRow(String name, Subject subject, int first, boolean typed) {
        return in(scope.withRow(
                name, subject.columns(), subject.table(), new Columns(subject, first, typed, true), true));
    }

    private final class Columns implements IntFunction<Expr> {
        private final Subject subject;

        /** A source, or the number of the first parameter. */
        private final int origin;

        private final boolean typed;
        private final boolean fixed;

        Columns(Subject subject, int origin, boolean typed, boolean fixed) {
            this.subject = subject;
            this.origin = origin;
            this.typed = typed;
            this.fixed = fixed;
        }

        @Override
        public Expr apply(int column) {
            Affinity affinity = subject.canonical(column) == subject.rowid()
                    ? Affinity.INTEGER
                    : typed ? subject.columns().get(column).affinity() : Affinity.NONE;
            Collation collation = column == subject.rowid()
                    ? Collation.BINARY
                    : KeyLayout.collation(subject.columns().get(column).collation(), statement.context.functions());
            return fixed
                    ? Exprs.asColumn(Expr.of(new Op.Parameter(origin + column)), affinity, collation)
                    : Expr.column(origin, column, affinity, collation);
        }
    }

    Formula expression(Expression expression) {
        return row(expression, 1).get(0);
    }

    Formula stored(Expression expression, String place) {
        return storedIn(place).expression(expression);
    }

    List<Formula> row(Expression expression, int width) {
        List<Formula> all = new ArrayList<>();
        for (Expr value : binder.row(expression, scope, width)) {
            all.add(binder.wentDeep() ? DeepStack.call(() -> compile(value)) : compile(value));
        }
        return all;
    }

    private Formula compile(Expr value) {
        statement.planner.planSubqueries(value);
        return new Formula(value, operators.environment().evaluator(value));
    }

    /** The columns of a query, which is not planned. */
    List<Output> outputsOf(Select select) {
        return binder.select(select, scope).outputs();
    }

    Source query(Select select) {
        int known = tables().size();
        BoundQuery bound = binder.select(select, scope);
        List<Table> read = List.copyOf(tables().subList(known, tables().size()));
        return binder.wentDeep() ? DeepStack.call(() -> compile(bound, read)) : compile(bound, read);
    }

    private Source compile(BoundQuery bound, List<Table> read) {
        Plan plan = statement.planner.plan(bound.query());
        return new Source(operators.rows(plan), plan, bound.outputs(), read);
    }

    /** For a caller that takes all rows of a query. */
    Feed feed(Select select) {
        return operators.feed(
                statement.planner.plan(binder.select(select, scope).query()));
    }

    /** The tables read by all that has been compiled here. */
    List<Table> tables() {
        return binder.tables();
    }

    boolean isBuiltIn(Expression.Call call) {
        return statement
                .context
                .functions()
                .isBuiltIn(call.name(), call.arguments().size());
    }
}
