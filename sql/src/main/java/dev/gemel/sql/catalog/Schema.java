package dev.gemel.sql.catalog;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The objects of one database, main or temporary, at one schema version. Immutable; names match in any letter case. */
public final class Schema {
    public static final String MASTER = "sqlite_master";
    public static final String TEMP_MASTER = "sqlite_temp_master";

    /** The rowid table (name, seq) that exists once a table with AUTOINCREMENT has been created. */
    public static final String SEQUENCE = "sqlite_sequence";

    public static final String STATISTICS = "sqlite_stat1";

    private final Table master;
    private final List<Table> tables;
    private final List<View> views;
    private final List<Trigger> triggers;
    private final Map<String, Statistics> statistics;
    private final boolean hasIndexOnExpression;
    private final Map<String, Table> tablesByName = new HashMap<>();
    private final Map<String, Index> indexesByName = new HashMap<>();
    private final Map<String, View> viewsByName = new HashMap<>();

    /**
     * Takes each kind of object in the order of creation.
     *
     * @param statistics by the folded name of the table or index
     */
    public Schema(
            Table master,
            List<Table> tables,
            List<View> views,
            List<Trigger> triggers,
            Map<String, Statistics> statistics) {
        this.master = master;
        this.tables = List.copyOf(tables);
        this.views = List.copyOf(views);
        this.triggers = List.copyOf(triggers);
        this.statistics = Map.copyOf(statistics);
        tablesByName.put(master.name(), master);
        tablesByName.put(master.schema().isTemp() ? "sqlite_temp_schema" : "sqlite_schema", master);
        boolean onExpression = false;
        for (Table table : tables) {
            tablesByName.put(Names.fold(table.name()), table);
            for (Index index : table.allIndexes()) {
                indexesByName.put(Names.fold(index.name()), index);
                onExpression |= index.where() != null;
                for (IndexColumn term : index.columns()) {
                    onExpression |= term.column() < 0;
                }
            }
        }
        hasIndexOnExpression = onExpression;
        for (View view : views) {
            viewsByName.put(Names.fold(view.name()), view);
        }
    }

    public SchemaId id() {
        return master.schema();
    }

    public String name() {
        return id().name();
    }

    /** The table that lists this schema's objects. */
    public Table master() {
        return master;
    }

    /** All tables but {@link #master}, oldest first. */
    public List<Table> tables() {
        return tables;
    }

    /** Whether any index is partial, or has an expression as a term. */
    public boolean hasIndexOnExpression() {
        return hasIndexOnExpression;
    }

    public List<View> views() {
        return views;
    }

    public List<Trigger> triggers() {
        return triggers;
    }

    public @Nullable Table table(String name) {
        return tablesByName.get(Names.fold(name));
    }

    public @Nullable Index index(String name) {
        return indexesByName.get(Names.fold(name));
    }

    public @Nullable View view(String name) {
        return viewsByName.get(Names.fold(name));
    }

    public @Nullable Trigger trigger(String name) {
        for (Trigger trigger : triggers) {
            if (Names.same(trigger.name(), name)) {
                return trigger;
            }
        }
        return null;
    }

    /** What ANALYZE found about the table or index with this name. */
    public @Nullable Statistics statistics(String name) {
        return statistics.get(Names.fold(name));
    }

    /** The foreign keys whose parent is the table with this name, newest first, which is the order of their actions. */
    public List<ForeignKey> referencesTo(String parentTable) {
        List<ForeignKey> found = new ArrayList<>();
        for (Table table : tables) {
            for (ForeignKey key : table.foreignKeys()) {
                if (Names.same(key.parentTable(), parentTable)) {
                    found.add(0, key);
                }
            }
        }
        return found;
    }

    /** Returns this schema with one more table. */
    public Schema with(Table table) {
        List<Table> more = new ArrayList<>(tables);
        more.add(table);
        return new Schema(master, more, views, triggers, statistics);
    }

    Schema withoutTriggers() {
        return new Schema(master, tables, views, List.of(), statistics);
    }
}
