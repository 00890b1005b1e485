package dev.gemel.sql;

import dev.gemel.sql.bind.Binder;
import dev.gemel.sql.bind.Namespace;
import dev.gemel.sql.bind.Scope;
import dev.gemel.sql.command.Command;
import dev.gemel.sql.command.Rows;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.function.registry.Functions;
import dev.gemel.sql.logical.Query;
import dev.gemel.sql.logical.QueryText;
import dev.gemel.sql.logical.SourceIds;
import dev.gemel.sql.parse.Parsed;
import dev.gemel.sql.parse.SqlParser;
import dev.gemel.sql.rule.Rules;
import dev.gemel.sql.session.LocalSession;
import dev.gemel.sql.syntax.Select;
import java.util.StringJoiner;

/** A database in memory that prints what the rules and the planner make of a query. */
public final class Fixture implements Namespace, AutoCloseable {
    private final LocalSession session = new LocalSession(":memory:", Settings.defaults());
    private final Functions functions = new Functions();

    public Fixture(String script) {
        session.execute(script);
    }

    public void execute(String script) {
        session.execute(script);
    }

    /** The logical plan after all rules. */
    public String rewritten(String sql) {
        Parsed parsed = SqlParser.one(sql);
        SourceIds ids = new SourceIds();
        Query bound = new Binder(
                        session.catalog(), this, parsed.parameterNames().size(), ids)
                .select((Select) parsed.statement(), new Scope())
                .query();
        return QueryText.of(Rules.rewrite(bound, ids));
    }

    /** The lines of the physical plan. */
    public String plan(String sql) {
        StringJoiner lines = new StringJoiner("; ");
        try (Command command = session.prepare("EXPLAIN QUERY PLAN " + sql, 0);
                Rows rows = command.execute()) {
            while (rows.next()) {
                lines.add(rows.get(3).asString());
            }
        }
        return lines.toString();
    }

    @Override
    public Functions functions() {
        return functions;
    }

    @Override
    public TableFunction systemTable(String name) {
        return null;
    }

    @Override
    public void close() {
        session.close();
    }
}
