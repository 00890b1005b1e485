package dev.gemel.sql.ddl;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.Trigger;
import dev.gemel.sql.catalog.View;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.syntax.CreateIndex;
import dev.gemel.sql.syntax.CreateTable;
import dev.gemel.sql.syntax.CreateTrigger;
import dev.gemel.sql.syntax.CreateView;
import dev.gemel.sql.syntax.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Puts a {@link Schema} together from the entries of {@code sqlite_master}, taken in order. */
final class SchemaBuilder {
    private final Table master;
    private final SchemaId schemaId;
    private final Map<String, Long> trees = new HashMap<>();
    private final Map<String, Table> tables = new LinkedHashMap<>();
    private final Map<String, View> views = new LinkedHashMap<>();
    private final List<Trigger> triggers = new ArrayList<>();

    SchemaBuilder(Table master, List<Entry> entries) {
        this.master = master;
        this.schemaId = master.schema();
        for (Entry entry : entries) {
            if (entry.treeId() != 0) {
                trees.put(Names.fold(entry.name()), entry.treeId());
            }
        }
    }

    void add(Entry entry, Statement statement, String sql) {
        String owner = Names.fold(entry.tableName());
        if (statement instanceof CreateTable table) {
            tables.put(owner, TableDefinition.build(table, sql, schemaId, trees));
        } else if (statement instanceof CreateIndex index) {
            Table table = tables.get(owner);
            if (table == null) {
                throw SqlException.error("no such table: " + entry.tableName());
            }
            List<Index> indexes = new ArrayList<>(table.indexes());
            IndexDefinition.insert(indexes, IndexDefinition.build(index, sql, table, entry.treeId()));
            tables.put(owner, table.withIndexes(indexes));
        } else if (statement instanceof CreateView view) {
            views.put(owner, new View(entry.name(), schemaId, QueryNames.texts(view.columns()), view.query(), sql));
        } else if (statement instanceof CreateTrigger trigger) {
            // A temporary trigger stays on the table that its name meant when it was created.
            String database = trigger.table().databaseText();
            boolean onTemp = schemaId.isTemp()
                    && (database == null
                            ? tables.containsKey(owner) || views.containsKey(owner)
                            : Names.same(database, "temp"));
            SchemaId tableSchema = (onTemp || !schemaId.isTemp()) ? schemaId : SchemaId.MAIN;
            triggers.add(new Trigger(entry.name(), schemaId, entry.tableName(), tableSchema, trigger, sql));
        } else {
            throw SqlException.error("not a definition");
        }
    }

    Schema build(SessionState state) {
        Table statistics = tables.get(Schema.STATISTICS);
        return new Schema(
                master,
                new ArrayList<>(tables.values()),
                new ArrayList<>(views.values()),
                triggers,
                statistics == null ? Map.of() : Analysis.read(Schemas.rowsOf(state, statistics)));
    }
}
