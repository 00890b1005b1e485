package dev.gemel.sql.session;

import dev.gemel.sql.Settings;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.StoredRows;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.ddl.SchemaChange;
import dev.gemel.sql.ddl.Schemas;
import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.parse.Parsed;
import dev.gemel.sql.pragma.Pragmas;
import dev.gemel.sql.runtime.Engine;
import dev.gemel.sql.runtime.ListingProgram;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.Stores;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.CreateTable;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.write.WriteContext;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Picks the kind of program for each statement. It makes the parts of a session, which all need each other. */
final class Programs implements Engine {
    final SessionState state;
    final Schemas schemas;
    final Transactions transactions;
    private final ScratchSpace scratch;

    Programs(Stores stores, Settings settings) {
        state = new SessionState(this, stores, settings);
        schemas = new Schemas(state);
        transactions = new Transactions(state);
        scratch = new ScratchSpace();
    }

    int generation() {
        return state.generation();
    }

    @Override
    public Catalog catalog() {
        return schemas.catalog();
    }

    @Override
    public WriteContext context() {
        return new StatementContext(state, scratch);
    }

    @Override
    public @Nullable TableFunction tableFunction(String name) {
        TableFunction function = state.functions().tableFunction(name);
        return function != null ? function : StatementContext.systemTable(state, name);
    }

    @Override
    public Program compile(Catalog catalog, Statement statement, Value[] parameters) {
        return statement instanceof Change change
                ? new ChangeProgram(state, catalog, change, parameters)
                : new SelectProgram((Select) statement, catalog, context(), parameters);
    }

    Program compile(Catalog catalog, Parsed parsed, Value[] parameters) {
        Statement statement = parsed.statement();
        if (statement instanceof Select || statement instanceof Change) {
            return compile(catalog, statement, parameters);
        } else if (statement instanceof Statement.Pragma pragma) {
            return Pragmas.compile(state, pragma);
        } else if (statement instanceof Statement.Explain explain) {
            return explain(catalog, explain, parameters);
        }
        return Control.handles(statement)
                ? new Control(state, transactions, statement, parameters)
                : new SchemaChange(schemas, parsed, parameters);
    }

    private Program explain(Catalog catalog, Statement.Explain explain, Value[] parameters) {
        if (!explain.queryPlan()) {
            throw SqlException.unsupported("EXPLAIN without QUERY PLAN");
        }
        Statement statement = explain.statement() instanceof CreateTable table && table.query() != null
                ? table.query()
                : explain.statement();
        Explanation explanation = new Explanation();
        if (statement instanceof Select || statement instanceof Change) {
            compile(catalog, statement, parameters).explain(explanation);
        }
        return new ListingProgram(Program.Access.READ, List.of("id", "parent", "notused", "detail")) {
            @Override
            protected void fill(StoredRows into) {
                for (Explanation.Line line : explanation.lines()) {
                    into.add(line.id(), line.parent(), 0, line.detail());
                }
            }
        };
    }
}
