package dev.gemel.sql.ddl;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.parse.Parsed;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.syntax.CreateIndex;
import dev.gemel.sql.syntax.CreateTable;
import dev.gemel.sql.syntax.CreateTrigger;
import dev.gemel.sql.syntax.CreateView;
import dev.gemel.sql.syntax.QualifiedName;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
                table(normalised("CREATE TABLE ", table.name(), parsed));
            } else {
                tableAs(table, table.query(), parsed, parameters);
            }
        } else if (statement instanceof CreateIndex index) {
            index(normalised(index.unique() ? "CREATE UNIQUE INDEX " : "CREATE INDEX ", index.name(), parsed));
        } else if (statement instanceof CreateView view) {
            if (parameters.length > 0) {
                throw SqlException.error("parameters are not allowed in views");
            }
            text(Entry.VIEW, view.name(), view.name(), normalised("CREATE VIEW ", view.name(), parsed));
        } else if (statement instanceof CreateTrigger trigger) {
            if (parameters.length > 0) {
                throw SqlException.error("trigger cannot use variables");
            }
            text(Entry.TRIGGER, trigger.name(), trigger.table(), normalised("CREATE TRIGGER ", trigger.name(), parsed));
        }
    }

    /** The stored text leaves out TEMP, IF NOT EXISTS and the database. */
    private static String normalised(String keywords, QualifiedName name, Parsed parsed) {
        return keywords + parsed.text().substring(name.name().span().start());
    }

    Table table(String sql) {
        Table draft = TableDefinition.build((CreateTable) stored.syntax(sql), sql, schemaId, Map.of());
        new ExpressionRules(state.functions(), draft).checkTable();
        stored.add(Entry.TABLE, draft.name(), draft.name(), schemas.createTree(schemaId, draft.options()), sql);
        for (Index index : TableDefinition.inOrderOfDeclaration(draft.indexes())) {
            stored.add(Entry.INDEX, index.name(), draft.name(), schemas.createTree(schemaId, index.options()), null);
        }
        if (draft.autoincrement() && stored.schema().table(Schema.SEQUENCE) == null) {
            table("CREATE TABLE sqlite_sequence(name,seq)");
        }
        return Objects.requireNonNull(schemas.publish(schemaId).table(draft.name()));
    }

    private void tableAs(CreateTable syntax, Select query, Parsed parsed, Value[] parameters) {
        Catalog before = schemas.catalog();
        Program select = state.engine().compile(before, query, parameters);
        List<String> names = new ArrayList<>();
        List<Affinity> affinities = new ArrayList<>();
        for (ResultColumn column : select.columns()) {
            affinities.add(select.affinity(names.size()));
            names.add(column.label());
        }
        String options =
                syntax.options() == null ? "" : " " + syntax.options().span().in(parsed.text());
        Table table = table(TableText.of(syntax.name().name().text(), Names.distinct(names), affinities) + options);
        // The query must not see the new table, which may hide one that it reads.
        Table hidden = RowCopy.disguised(table);
        state.runWithin(
                before.with(before.schema(schemaId).with(hidden)),
                RowCopy.insert(hidden, List.of(), query),
                parameters);
    }

    private void index(String sql) {
        CreateIndex syntax = (CreateIndex) stored.syntax(sql);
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
        schemas.walk(schemaId, type + " " + name, stored.syntax(sql), QueryNames.Strictness.LENIENT, Mentions.IGNORED);
        stored.add(type, name, table.name().text(), 0, sql);
        schemas.publish(schemaId);
    }
}
