package dev.gemel.sql.ddl;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.NameMap;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Statistics;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.Trigger;
import dev.gemel.sql.catalog.View;
import dev.gemel.sql.syntax.CreateIndex;
import dev.gemel.sql.syntax.CreateTable;
import dev.gemel.sql.syntax.CreateTrigger;
import dev.gemel.sql.syntax.CreateView;
import dev.gemel.sql.syntax.CreateVirtualTable;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.table.VirtualModule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes a {@link SchemaVersion} from another, and builds only the objects whose entries are added or removed. */
final class SchemaBuilder {
    private static final int BYTES_PER_ENTRY = 600;
    private static final int BYTES_PER_CHAR = 20;

    private final SchemaVersion base;
    private final Supplier<Catalog> others;
    private final SchemaId schemaId;
    private final Schema.Editor editor;

    /** By the folded name of each table or view that changes, all the entries that it now has. */
    private final Map<String, List<Entry>> changed = new HashMap<>();

    private final List<Entry> newTriggers = new ArrayList<>();
    private NameMap<Entry> triggers;
    private @Nullable Table created;
    private long editCookie;
    private long bytes;

    /** {@code others} gives the schemas that a temporary trigger can be on. */
    SchemaBuilder(SchemaVersion base, Supplier<Catalog> others) {
        this.others = others;
        this.base = base;
        schemaId = base.schema().id();
        editor = base.schema().edit();
        triggers = base.triggers();
        editCookie = base.editCookie();
        bytes = base.bytes();
    }

    void add(Entry entry) {
        bytes += bytesOf(entry);
        if (entry.is(Entry.TRIGGER)) {
            newTriggers.add(entry);
            return;
        }
        List<Entry> entries = changing(entry.tableName());
        int place = entries.size();
        while (place > 0 && entries.get(place - 1).rowid() > entry.rowid()) {
            place--;
        }
        entries.add(place, entry);
    }

    /** Takes an entry of the base. */
    void remove(Entry entry) {
        bytes -= bytesOf(entry);
        if (entry.is(Entry.TRIGGER)) {
            triggers = triggers.with(entry.name(), null);
            editor.removeTrigger(entry.name());
        } else {
            changing(entry.tableName()).remove(entry);
        }
    }

    /** Spares building a new table again from the entries that were made from it. */
    void created(Table table) {
        created = table;
    }

    void setStatistics(NameMap<Statistics> statistics, long readUnder) {
        editor.setStatistics(statistics);
        editCookie = readUnder;
    }

    void removeStatistics(String name) {
        editor.removeStatistics(name);
    }

    private static long bytesOf(Entry entry) {
        String sql = entry.sql();
        return BYTES_PER_ENTRY + (sql == null ? 0 : (long) BYTES_PER_CHAR * sql.length());
    }

    private List<Entry> changing(String tableName) {
        String key = Names.fold(tableName);
        List<Entry> entries = changed.get(key);
        if (entries == null) {
            entries = new ArrayList<>(base.entriesOf(key));
            changed.put(key, entries);
            editor.removeTableOrView(key);
        }
        return entries;
    }

    SchemaVersion build(long cookie) {
        NameMap<List<Entry>> byTable = base.byTable();
        for (Map.Entry<String, List<Entry>> each : changed.entrySet()) {
            List<Entry> entries = each.getValue();
            byTable = byTable.with(each.getKey(), entries.isEmpty() ? null : entries);
            if (!entries.isEmpty()) {
                addTableOrView(entries);
            }
        }
        for (Entry entry : newTriggers) {
            triggers = triggers.with(entry.name(), entry);
            addTrigger(entry, byTable.get(entry.tableName()));
        }
        return new SchemaVersion(cookie, editCookie, editor.build(), byTable, triggers, bytes);
    }

    /** An index is always younger than its table, so the first entry is the table's. */
    private void addTableOrView(List<Entry> entries) {
        Entry first = entries.get(0);
        if (created != null && first.treeId() == created.treeId()) {
            editor.add(created, first.rowid());
        } else if (first.is(Entry.VIEW)) {
            CreateView view = first.syntax(CreateView.class);
            editor.add(
                    new View(first.name(), schemaId, QueryNames.texts(view.columns()), view.query(), first.text()),
                    first.rowid());
        } else if (first.is(Entry.TABLE)) {
            editor.add(table(first, entries), first.rowid());
        } else {
            throw first.malformed(Placement.noSuchTable(first.tableName()));
        }
    }

    private Table table(Entry own, List<Entry> entries) {
        List<Entry> before = base.entriesOf(own.name());
        Table old = definingEntries(before).equals(definingEntries(entries))
                ? base.schema().table(own.name())
                : null;
        Table table = old != null ? old : define(own, entries);
        List<Index> indexes = new ArrayList<>();
        for (Index index : table.indexes()) {
            if (index.sql() == null) {
                indexes.add(index);
            }
        }
        for (Entry entry : entries) {
            if (entry.is(Entry.INDEX) && entry.sql() != null) {
                Index kept =
                        old != null && before.contains(entry) ? base.schema().index(entry.name()) : null;
                IndexDefinition.insert(indexes, kept != null ? kept : index(entry, table));
            }
        }
        return table.withIndexes(indexes);
    }

    /** Those of the table itself and of its constraints' indexes. */
    private static List<Entry> definingEntries(List<Entry> entries) {
        List<Entry> defining = new ArrayList<>();
        for (Entry entry : entries) {
            if (!entry.is(Entry.INDEX) || entry.sql() == null) {
                defining.add(entry);
            }
        }
        return defining;
    }

    private Table define(Entry own, List<Entry> entries) {
        Statement syntax = own.syntax(Statement.class);
        try {
            if (syntax instanceof CreateTable table) {
                return TableDefinition.build(table, own.text(), schemaId, (name, options) -> treeOf(name, entries));
            } else if (syntax instanceof CreateVirtualTable table) {
                return VirtualTables.table(own.name(), VirtualModule.define(table), own.text(), schemaId, own.treeId());
            }
            throw SqlException.error("not a definition");
        } catch (SqlException e) {
            throw own.malformed(e);
        }
    }

    private static long treeOf(String name, List<Entry> entries) {
        for (Entry entry : entries) {
            if (Names.same(entry.name(), name)) {
                return entry.treeId();
            }
        }
        throw SqlException.error("the entry of " + name + " is missing");
    }

    private static Index index(Entry entry, Table table) {
        CreateIndex syntax = entry.syntax(CreateIndex.class);
        try {
            return IndexDefinition.build(syntax, entry.text(), table, entry.treeId());
        } catch (SqlException e) {
            throw entry.malformed(e);
        }
    }

    /** A temporary trigger stays on the table that its name meant when it was created. */
    private void addTrigger(Entry entry, @Nullable List<Entry> namesake) {
        CreateTrigger trigger = entry.syntax(CreateTrigger.class);
        String database = trigger.table().databaseText();
        if (!schemaId.isTemp()
                || (database == null && namesake != null && namesake.get(0).rowid() < entry.rowid())) {
            database = schemaId.name();
        } else if (database == null) {
            database = holderOf(entry.tableName()).name();
        }
        editor.add(
                new Trigger(entry.name(), schemaId, entry.tableName(), database, trigger, entry.text()), entry.rowid());
    }

    private SchemaId holderOf(String tableName) {
        for (Schema schema : others.get().schemas()) {
            if (!schema.id().isTemp() && (schema.table(tableName) != null || schema.view(tableName) != null)) {
                return schema.id();
            }
        }
        return SchemaId.MAIN;
    }
}
