package dev.gemel.sql.catalog;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Both schemas of a session. In each lookup, {@code database} is the qualifier that was written, or null: then the
 * temporary schema is searched first.
 */
public record Catalog(Schema main, Schema temp) {
    public Schema schema(boolean temporary) {
        return temporary ? temp : main;
    }

    /** Returns the schema with this name, or null. */
    public @Nullable Schema schema(String database) {
        return Names.same(database, "main") ? main : Names.same(database, "temp") ? temp : null;
    }

    /** The schemas that a lookup searches, in order; none for an unknown database. */
    public List<Schema> searchPath(@Nullable String database) {
        if (database == null) {
            return List.of(temp, main);
        }
        Schema schema = schema(database);
        return schema == null ? List.of() : List.of(schema);
    }

    /** Returns the table that the name means; null when it means a view, or nothing. */
    public @Nullable Table table(@Nullable String database, String name) {
        for (Schema schema : searchPath(database)) {
            Table table = schema.table(name);
            if (table != null || schema.view(name) != null) {
                return table;
            }
            if (database != null && (Names.same(name, Schema.MASTER) || Names.same(name, "sqlite_schema"))) {
                return schema.master();
            }
        }
        return null;
    }

    /** Returns the view that the name means; null when it means a table, or nothing. */
    public @Nullable View view(@Nullable String database, String name) {
        for (Schema schema : searchPath(database)) {
            View view = schema.view(name);
            if (view != null || schema.table(name) != null) {
                return view;
            }
        }
        return null;
    }

    /** The triggers on a table or view in the order of firing: temporary ones on a main table, then the rest newest first. */
    public List<Trigger> triggersOn(String tableName, boolean tableTemp) {
        List<Trigger> found = new ArrayList<>();
        for (Schema schema : List.of(main, temp)) {
            for (Trigger trigger : schema.triggers()) {
                if (trigger.tableTemp() == tableTemp && Names.same(trigger.tableName(), tableName)) {
                    found.add(0, trigger);
                }
            }
        }
        return found;
    }

    /** Returns this catalog with one of its schemas replaced. */
    public Catalog with(Schema schema) {
        return schema.temp() ? new Catalog(main, schema) : new Catalog(schema, temp);
    }

    public Catalog withoutTriggers() {
        return new Catalog(main.withoutTriggers(), temp.withoutTriggers());
    }
}
