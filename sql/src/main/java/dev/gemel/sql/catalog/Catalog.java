package dev.gemel.sql.catalog;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The schemas of a session. In each lookup, {@code database} is the qualifier that was written, or null: then the
 * temporary schema is searched first.
 */
public record Catalog(List<Schema> schemas) {
    /** @param schemas by {@link SchemaId#index} */
    public Catalog {
        schemas = List.copyOf(schemas);
    }

    public Schema schema(SchemaId id) {
        return schemas.get(id.index());
    }

    public Schema main() {
        return schema(SchemaId.MAIN);
    }

    public Schema temp() {
        return schema(SchemaId.TEMP);
    }

    /** Returns the schema with this name, or null. */
    public @Nullable Schema schema(String database) {
        for (Schema schema : schemas) {
            if (Names.same(database, schema.name())) {
                return schema;
            }
        }
        return null;
    }

    /** The schemas that a lookup searches, in order; none for an unknown database. */
    public List<Schema> searchPath(@Nullable String database) {
        if (database == null) {
            List<Schema> path = new ArrayList<>(schemas);
            path.add(0, path.remove(SchemaId.TEMP.index()));
            return path;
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
    public List<Trigger> triggersOn(String tableName, SchemaId tableSchema) {
        List<Trigger> found = new ArrayList<>();
        for (Schema schema : tableSchema.isTemp() ? List.of(temp()) : List.of(schema(tableSchema), temp())) {
            for (Trigger trigger : schema.triggers()) {
                if (trigger.tableSchema().equals(tableSchema) && Names.same(trigger.tableName(), tableName)) {
                    found.add(0, trigger);
                }
            }
        }
        return found;
    }

    /** Returns this catalog with one of its schemas replaced. */
    public Catalog with(Schema schema) {
        List<Schema> changed = new ArrayList<>(schemas);
        changed.set(schema.id().index(), schema);
        return new Catalog(changed);
    }

    public Catalog withoutTriggers() {
        return new Catalog(schemas.stream().map(Schema::withoutTriggers).toList());
    }
}
