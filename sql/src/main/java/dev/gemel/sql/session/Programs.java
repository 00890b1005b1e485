package dev.gemel.sql.session;

import dev.gemel.sql.Settings;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.ddl.SchemaChange;
import dev.gemel.sql.ddl.Schemas;
import dev.gemel.sql.exec.Profile;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.parse.Parsed;
import dev.gemel.sql.pragma.Pragmas;
import dev.gemel.sql.runtime.Engine;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.Stores;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.CreateTable;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.write.WriteContext;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Picks the kind of program for each statement. It makes the parts of a session, which all need each other. */
final class Programs implements Engine {
    final SessionState state;
    final Schemas schemas;
    final Transactions transactions;
    final SharedPlans shared;
    final List<PreparedCommand> withOpenRows = new ArrayList<>();
    private final WriteContext context;

    Programs(Stores stores, Settings settings) {
        state = new SessionState(this, stores, settings);
        schemas = new Schemas(state);
        shared = SharedPlans.join(stores.isPrivate() ? null : stores.main().name());
        transactions = new Transactions(state, shared.hotOpeners);
        context = new StatementContext(state, schemas, shared);
    }

    /** Whether a result that is open may yet read from this database. */
    boolean hasOpenRows(SchemaId id) {
        Schema schema = schemas.catalog().schema(id);
        for (PreparedCommand command : withOpenRows) {
            if (command.reads(schema.master()) || schema.tables().stream().anyMatch(command::reads)) {
                return true;
            }
        }
        return false;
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
        return context;
    }

    @Override
    public @Nullable TableFunction tableFunction(String name) {
        TableFunction function = state.functions().tableFunction(name);
        return function != null ? function : StatementContext.systemTable(state, name);
    }

    @Override
    public Program compile(Catalog catalog, Statement statement, Value[] parameters) {
        return compile(catalog, statement, parameters, null, null);
    }

    private Program compile(
            Catalog catalog,
            Statement statement,
            Value[] parameters,
            SharedPlans.@Nullable Entry entry,
            @Nullable Profile profile) {
        return statement instanceof Change change
                ? new ChangeProgram(state, catalog, change, parameters, profile)
                : new SelectProgram(
                        state,
                        new Planning((Select) statement, catalog, parameters.length, entry),
                        parameters,
                        profile);
    }

    /** Takes the plan that another connection has made, where that means the same here. */
    private final class Planning implements SelectProgram.Planning {
        private final Select select;
        private final Catalog catalog;
        private final int parameterCount;
        private final SharedPlans.@Nullable Entry entry;

        Planning(Select select, Catalog catalog, int parameterCount, SharedPlans.@Nullable Entry entry) {
            Schema temp = catalog.temp();
            boolean shares = state.functions().areAllBuiltIn()
                    && !catalog.hasAttached()
                    && temp.tables().isEmpty()
                    && temp.views().isEmpty();
            this.select = select;
            this.catalog = catalog;
            this.parameterCount = parameterCount;
            this.entry = shares ? entry : null;
        }

        @Override
        @SuppressWarnings("ReferenceEquality") // it asks whether the plan is that very one
        public PlannedQuery plan(@Nullable PlannedQuery stale) {
            PlannedQuery query = entry == null ? null : entry.query(schemas.mainCookie(), context.caseSensitiveLike());
            if (query == null || query == stale) {
                query = PlannedQuery.of(select, catalog, context, parameterCount);
                if (entry != null && !query.readsSystemTable()) {
                    entry.keep(schemas.mainCookie(), context.caseSensitiveLike(), query);
                }
            }
            return query;
        }
    }

    /** {@code catalog} is the session's, and {@code entry} where the statement's plan is shared, if anywhere. */
    Program compile(Catalog catalog, Parsed parsed, Value[] parameters, SharedPlans.@Nullable Entry entry) {
        Statement statement = parsed.statement();
        if (statement instanceof Select || statement instanceof Change) {
            return compile(catalog, statement, parameters, entry, null);
        } else if (statement instanceof Statement.Pragma pragma) {
            return Pragmas.compile(state, pragma);
        } else if (statement instanceof Statement.Explain explain) {
            return explain(catalog, explain, parameters);
        } else if (Attachment.handles(statement)) {
            return new Attachment(this, statement, parameters);
        }
        return Control.handles(statement)
                ? new Control(state, transactions, statement, parameters)
                : new SchemaChange(schemas, parsed, parameters);
    }

    private Program explain(Catalog catalog, Statement.Explain explain, Value[] parameters) {
        if (!explain.queryPlan() && !explain.analyze()) {
            throw SqlException.unsupported("EXPLAIN without QUERY PLAN or ANALYZE");
        }
        Statement statement = explain.statement() instanceof CreateTable table && table.query() != null
                ? table.query()
                : explain.statement();
        boolean hasPlan = statement instanceof Select || statement instanceof Change;
        return new ExplainProgram(
                hasPlan ? profile -> compile(catalog, statement, parameters, null, profile) : null, explain.analyze());
    }
}
