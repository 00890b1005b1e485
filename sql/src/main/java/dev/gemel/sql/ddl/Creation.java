package dev.gemel.sql.ddl;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.bind.Binder;
import dev.gemel.sql.bind.Output;
import dev.gemel.sql.bind.Scope;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.TreeOptions;
import dev.gemel.sql.logical.SourceIds;
import dev.gemel.sql.parse.Parsed;
import dev.gemel.sql.parse.SqlParser;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.CreateIndex;
import dev.gemel.sql.syntax.CreateTable;
import dev.gemel.sql.syntax.CreateTrigger;
import dev.gemel.sql.syntax.CreateView;
import dev.gemel.sql.syntax.CreateVirtualTable;
import dev.gemel.sql.syntax.QualifiedName;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Runs CREATE, once {@link Placement} has found the name free. */
final class Creation {
    private final Schemas schemas;
    private final SessionState state;
    private final SchemaId schemaId;
    private final StoredSchema stored;

    Creation(Schemas schemas, SchemaId schemaId) {
        this.schemas = schemas;
        this.state = schemas.state();
        this.schemaId = schemaId;
        this.stored = schemas.stored(schemaId);
    }

    void create(Parsed parsed, Value[] parameters) {
        Statement statement = parsed.statement();
        if (statement instanceof CreateTable table) {
            if (table.query() == null) {
                boolean endsWithOption = table.withoutRowid() || table.strict();
                table(
                        table,
                        normalised("CREATE TABLE ", table.name(), parsed) + (endsWithOption ? parsed.blanks() : ""));
            } else {
                tableAs(table, table.query(), parsed, parameters);
            }
        } else if (statement instanceof CreateVirtualTable table) {
            VirtualTables.create(schemas, schemaId, table, normalised("CREATE VIRTUAL TABLE ", table.name(), parsed));
        } else if (statement instanceof CreateIndex index) {
            index(normalised(index.unique() ? "CREATE UNIQUE INDEX " : "CREATE INDEX ", index.name(), parsed)
                    + parsed.blanks());
        } else if (statement instanceof CreateView view) {
            if (parameters.length > 0) {
                throw SqlException.error("parameters are not allowed in views");
            }
            text(Entry.VIEW, view.name(), view.name(), normalised("CREATE VIEW ", view.name(), parsed));
        } else if (statement instanceof CreateTrigger trigger) {
            if (parameters.length > 0) {
                throw SqlException.error("trigger cannot use variables");
            }
            for (Statement step : trigger.body()) {
                if (step instanceof Change change && change.target().name().database() != null && !schemaId.isTemp()) {
                    throw new SqlException(
                            SqlException.Kind.SYNTAX,
                            "qualified table names are not allowed on INSERT, UPDATE, and DELETE statements within triggers");
                }
            }
            text(Entry.TRIGGER, trigger.name(), trigger.table(), normalised("CREATE TRIGGER ", trigger.name(), parsed));
        }
    }

    /** The stored text leaves out TEMP, IF NOT EXISTS and the database. As in SQLite, some kinds end with blanks. */
    private static String normalised(String keywords, QualifiedName name, Parsed parsed) {
        return keywords + parsed.text().substring(name.name().span().start());
    }

    Table table(String sql) {
        return table((CreateTable) SqlParser.one(sql).statement(), sql);
    }

    /** The syntax may be that of the statement as it was written, since a table keeps nothing that points into its text. */
    private Table table(CreateTable syntax, String sql) {
        Table table = TableDefinition.build(
                syntax, sql, schemaId, new NewTrees(syntax.name().name().text(), sql));
        new ExpressionRules(state.functions(), table).checkTable();
        stored.changes().created(table);
        Schema schema = schemas.publish(schemaId);
        if (table.autoincrement() && schema.table(Schema.SEQUENCE) == null) {
            table("CREATE TABLE sqlite_sequence(name,seq)");
        }
        return table;
    }

    /** Creates each tree of a new table, and its entry. */
    private final class NewTrees implements TableDefinition.Trees {
        private final String tableName;
        private final String sql;

        NewTrees(String tableName, String sql) {
            this.tableName = tableName;
            this.sql = sql;
        }

        @Override
        public long idOf(String name, TreeOptions options) {
            long id = schemas.createTree(schemaId, options);
            boolean own = name.equals(tableName);
            stored.add(own ? Entry.TABLE : Entry.INDEX, name, tableName, id, own ? sql : null);
            return id;
        }
    }

    private void tableAs(CreateTable syntax, Select query, Parsed parsed, Value[] parameters) {
        Catalog before = schemas.catalog();
        List<Output> outputs = new Binder(before, state.engine().context(), parameters.length, new SourceIds())
                .select(query, new Scope())
                .outputs();
        List<Affinity> affinities = new ArrayList<>();
        for (Output output : outputs) {
            affinities.add(output.affinity());
        }
        String options =
                syntax.options() == null ? "" : " " + syntax.options().span().in(parsed.text());
        Table table =
                table(TableText.of(syntax.name().name().text(), Binder.tableColumnNames(outputs, true), affinities)
                        + options);
        // The query must not see the new table, which may hide one that it reads.
        Table hidden = RowCopy.disguised(table);
        state.runWithin(
                before.with(before.schema(schemaId).with(hidden)),
                RowCopy.insert(hidden, List.of(), query),
                parameters);
    }

    private void index(String sql) {
        CreateIndex syntax = (CreateIndex) SqlParser.one(sql).statement();
        Table table =
                Objects.requireNonNull(stored.schema().table(syntax.table().text()));
        Index draft = IndexDefinition.build(syntax, sql, table, 0);
        new ExpressionRules(state.functions(), table).checkIndex(draft);
        stored.add(Entry.INDEX, draft.name(), table.name(), schemas.createTree(schemaId, draft.options()), sql);
        Reindexing.build(schemas, schemas.publish(schemaId), draft.name());
    }

    /** Adds an object that is only its text. What it names need not exist yet. */
    private void text(String type, QualifiedName qualified, QualifiedName table, String sql) {
        String name = qualified.name().text();
        schemas.walk(
                schemaId,
                type + " " + name,
                SqlParser.one(sql).statement(),
                QueryNames.Strictness.LENIENT,
                Mentions.IGNORED);
        stored.add(type, name, table.name().text(), 0, sql);
        schemas.publish(schemaId);
    }
}
