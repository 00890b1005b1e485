package dev.gemel.sql.catalog;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The schemas of a session. In each lookup, {@code database} is the qualifier that was written, or null: then the
 * temporary schema is searched first, the main one next, and the others in the order in which they were attached.
 */
public final class Catalog {
    private final Schema[] schemas;

    /** Takes the schemas in the order of {@link #schemas}. */
    public Catalog(Schema... schemas) {
        this.schemas = schemas.clone();
    }

    /** Main, temporary, and then the others. */
    public List<Schema> schemas() {
        return List.of(schemas);
    }

    public Schema schema(SchemaId id) {
        return schemas[placeOf(id)];
    }

    private int placeOf(SchemaId id) {
        int place = Math.min(id.index(), 2);
        while (id.isAttached() && !schemas[place].id().equals(id)) {
            place++;
        }
        return place;
    }

    public boolean hasAttached() {
        return schemas.length > 2;
    }

    /** Whether any index is partial, or has an expression as a term. */
    public boolean hasIndexOnExpression() {
        for (Schema schema : schemas) {
            if (schema.hasIndexOnExpression()) {
                return true;
            }
        }
        return false;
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
            Schema[] path = schemas.clone();
            path[0] = temp();
            path[1] = main();
            return Arrays.asList(path);
        }
        Schema schema = schema(database);
        return schema == null ? List.of() : List.of(schema);
    }

    /** Returns the table that the name means; null when it means a view, or nothing. */
    public @Nullable Table table(@Nullable String database, String name) {
        Schema schema = holder(database, name);
        Table table = schema == null ? null : schema.table(name);
        return table == null && schema != null && (Names.same(name, Schema.MASTER) || Names.same(name, "sqlite_schema"))
                ? schema.master()
                : table;
    }

    /** Returns the view that the name means; null when it means a table, or nothing. */
    public @Nullable View view(@Nullable String database, String name) {
        Schema schema = holder(database, name);
        return schema == null ? null : schema.view(name);
    }

    /** The schema that is named, or else the first in the search path to have a table or view of this name. */
    private @Nullable Schema holder(@Nullable String database, String name) {
        if (database != null) {
            return schema(database);
        }
        for (int i = 0; i < schemas.length; i++) {
            Schema schema = schemas[i < 2 ? 1 - i : i];
            if (schema.table(name) != null || schema.view(name) != null) {
                return schema;
            }
        }
        return null;
    }

    /** The triggers on a table or view in the order of firing: temporary ones on another database's table, then the rest newest first. */
    public List<Trigger> triggersOn(String tableName, SchemaId tableSchema) {
        if (!schema(tableSchema).hasViewOrTrigger() && !temp().hasViewOrTrigger()) {
            return List.of();
        }
        List<Trigger> found = new ArrayList<>();
        for (Schema schema : tableSchema.isTemp() ? List.of(temp()) : List.of(schema(tableSchema), temp())) {
            for (Trigger trigger : schema.triggersOn(tableName)) {
                if (trigger.isOn(tableSchema)) {
                    found.add(0, trigger);
                }
            }
        }
        return found;
    }

    /** Returns this catalog with one of its schemas replaced. */
    public Catalog with(Schema schema) {
        Catalog changed = new Catalog(schemas);
        changed.schemas[placeOf(schema.id())] = schema;
        return changed;
    }

    public Catalog withoutTriggers() {
        return new Catalog(Arrays.stream(schemas).map(Schema::withoutTriggers).toArray(Schema[]::new));
    }
}
