package dev.gemel.sql.catalog;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The objects of one database at one schema version. Immutable; names match in any letter case. An {@link Editor} makes
 * the next version at a cost that does not grow with the number of objects.
 */
public final class Schema {
    public static final String MASTER = "sqlite_master";
    public static final String TEMP_MASTER = "sqlite_temp_master";

    /** The rowid table (name, seq) that exists once a table with AUTOINCREMENT has been created. */
    public static final String SEQUENCE = "sqlite_sequence";

    public static final String STATISTICS = "sqlite_stat1";

    /** An object, and its place in the order of creation. */
    private record Placed<T>(T object, long place) implements Comparable<Placed<T>> {
        @Override
        public int compareTo(Placed<T> other) {
            return Long.compare(place, other.place);
        }
    }

    private final Table master;
    private final NameMap<Placed<Table>> tables;
    private final NameMap<Index> indexes;
    private final NameMap<Placed<View>> views;
    private final NameMap<Placed<Trigger>> triggers;
    private final NameMap<Statistics> statistics;

    /** By the name of a table, those that refer to it and the triggers on it. */
    private final NameMap<NameMap<Placed<Table>>> children;

    private final NameMap<NameMap<Placed<Trigger>>> triggersByTable;
    /** By the name of a table, the virtual ones that follow it. */
    private final NameMap<NameMap<Placed<Table>>> followers;

    private final int indexesOnExpressions;
    private final int expiringTables;

    /** Sorted when first asked for. */
    private volatile @Nullable List<Table> tablesInOrder;

    /** A schema with no objects. */
    public Schema(Table master) {
        this(new Editor(master));
    }

    private Schema(Editor parts) {
        master = parts.master;
        tables = parts.tables;
        indexes = parts.indexes;
        views = parts.views;
        triggers = parts.triggers;
        statistics = parts.statistics;
        children = parts.children;
        followers = parts.followers;
        triggersByTable = parts.triggersByTable;
        indexesOnExpressions = parts.indexesOnExpressions;
        expiringTables = parts.expiringTables;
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
        List<Table> sorted = tablesInOrder;
        if (sorted == null) {
            sorted = inOrder(tables);
            tablesInOrder = sorted;
        }
        return sorted;
    }

    public List<View> views() {
        return inOrder(views);
    }

    private static <T> List<T> inOrder(@Nullable NameMap<Placed<T>> map) {
        if (map == null || map.isEmpty()) {
            return List.of();
        }
        List<Placed<T>> all = map.values();
        all.sort(null);
        List<T> objects = new ArrayList<>(all.size());
        for (Placed<T> each : all) {
            objects.add(each.object);
        }
        return Collections.unmodifiableList(objects);
    }

    /** Whether any index is partial, or has an expression as a term. */
    public boolean hasIndexOnExpression() {
        return indexesOnExpressions > 0;
    }

    public boolean hasExpiringTable() {
        return expiringTables > 0;
    }

    public boolean hasViewOrTrigger() {
        return !views.isEmpty() || !triggers.isEmpty();
    }

    public @Nullable Table table(String name) {
        Placed<Table> found = tables.get(name);
        if (found != null) {
            return found.object;
        }
        return Names.same(name, master.name())
                        || Names.same(name, id().isTemp() ? "sqlite_temp_schema" : "sqlite_schema")
                ? master
                : null;
    }

    public @Nullable Index index(String name) {
        return indexes.get(name);
    }

    public @Nullable View view(String name) {
        Placed<View> found = views.get(name);
        return found == null ? null : found.object;
    }

    public @Nullable Trigger trigger(String name) {
        Placed<Trigger> found = triggers.get(name);
        return found == null ? null : found.object;
    }

    /** Its triggers on a table or view of this name in any database, oldest first. */
    List<Trigger> triggersOn(String tableName) {
        return inOrder(triggersByTable.get(tableName));
    }

    /** What ANALYZE found about the table or index with this name. */
    public @Nullable Statistics statistics(String name) {
        return statistics.get(name);
    }

    /** The foreign keys whose parent is the table with this name, newest first, which is the order of their actions. */
    public List<ForeignKey> referencesTo(String parentTable) {
        List<ForeignKey> found = new ArrayList<>();
        for (Table table : inOrder(children.get(parentTable))) {
            for (ForeignKey key : table.foreignKeys()) {
                if (Names.same(key.parentTable(), parentTable)) {
                    found.add(key);
                }
            }
        }
        Collections.reverse(found);
        return found;
    }

    /** The virtual tables that must be told of each change to the rows of this one. */
    public List<Table> followersOf(String tableName) {
        return inOrder(followers.get(tableName));
    }

    /** Returns this schema with one more table. */
    public Schema with(Table table) {
        Editor editor = edit();
        editor.add(table, Long.MAX_VALUE);
        return editor.build();
    }

    Schema withoutTriggers() {
        Editor editor = edit();
        editor.triggers = NameMap.empty();
        editor.triggersByTable = NameMap.empty();
        return editor.build();
    }

    public Editor edit() {
        Editor editor = new Editor(master);
        editor.tables = tables;
        editor.indexes = indexes;
        editor.views = views;
        editor.triggers = triggers;
        editor.statistics = statistics;
        editor.children = children;
        editor.followers = followers;
        editor.triggersByTable = triggersByTable;
        editor.indexesOnExpressions = indexesOnExpressions;
        editor.expiringTables = expiringTables;
        return editor;
    }

    /** Makes a schema from another. An object is added under a free name, with its place in the order of creation. */
    public static final class Editor {
        private final Table master;
        private NameMap<Placed<Table>> tables = NameMap.empty();
        private NameMap<Index> indexes = NameMap.empty();
        private NameMap<Placed<View>> views = NameMap.empty();
        private NameMap<Placed<Trigger>> triggers = NameMap.empty();
        private NameMap<Statistics> statistics = NameMap.empty();
        private NameMap<NameMap<Placed<Table>>> children = NameMap.empty();
        private NameMap<NameMap<Placed<Table>>> followers = NameMap.empty();
        private NameMap<NameMap<Placed<Trigger>>> triggersByTable = NameMap.empty();
        private int indexesOnExpressions;
        private int expiringTables;

        private Editor(Table master) {
            this.master = master;
        }

        /** Adds a table with its indexes. */
        public void add(Table table, long place) {
            set(table, new Placed<>(table, place));
        }

        public void add(View view, long place) {
            views = views.with(view.name(), new Placed<>(view, place));
        }

        public void add(Trigger trigger, long place) {
            set(trigger, new Placed<>(trigger, place));
        }

        /** Removes the table, with its indexes, or the view of this name, if there is one. */
        public void removeTableOrView(String name) {
            Placed<Table> old = tables.get(name);
            if (old != null) {
                set(old.object, null);
            } else if (!views.isEmpty()) {
                views = views.with(name, null);
            }
        }

        public void removeTrigger(String name) {
            Placed<Trigger> old = triggers.get(name);
            if (old != null) {
                set(old.object, null);
            }
        }

        private void set(Table table, @Nullable Placed<Table> placed) {
            int step = placed == null ? -1 : 1;
            tables = tables.with(table.name(), placed);
            expiringTables += table.options().expireColumn() == null ? 0 : step;
            for (Index index : table.allIndexes()) {
                indexes = indexes.with(index.name(), placed == null ? null : index);
                indexesOnExpressions += index.isOnExpression() ? step : 0;
            }
            for (ForeignKey key : table.foreignKeys()) {
                children = with(children, key.parentTable(), table.name(), placed);
            }
            VirtualDefinition.Followed followed =
                    table.virtual() == null ? null : table.virtual().followed();
            if (followed != null) {
                followers = with(followers, followed.table(), table.name(), placed);
            }
        }

        private void set(Trigger trigger, @Nullable Placed<Trigger> placed) {
            triggers = triggers.with(trigger.name(), placed);
            triggersByTable = with(triggersByTable, trigger.tableName(), trigger.name(), placed);
        }

        private static <T> NameMap<NameMap<T>> with(
                NameMap<NameMap<T>> groups, String group, String name, @Nullable T value) {
            NameMap<T> old = groups.get(group);
            NameMap<T> members = (old == null ? NameMap.<T>empty() : old).with(name, value);
            return groups.with(group, members.isEmpty() ? null : members);
        }

        /** Replaces all statistics, which go by the name of the table or index. */
        public void setStatistics(NameMap<Statistics> all) {
            statistics = all;
        }

        public void removeStatistics(String name) {
            statistics = statistics.with(name, null);
        }

        public Schema build() {
            return new Schema(this);
        }
    }
}
