package dev.gemel.sql.catalog;

import dev.gemel.sql.syntax.CreateTrigger;

/**
 * A trigger. Unless it is temporary, its statements see only its own schema.
 *
 * @param tableName the table or view that it is on
 * @param tableDatabase the name of that table's database. A temporary trigger can be on any, and outlasts a DETACH.
 * @param definition its timing, event, condition and statements
 */
public record Trigger(
        String name, SchemaId schema, String tableName, String tableDatabase, CreateTrigger definition, String sql) {
    /** Whether its table is in this database. */
    public boolean isOn(SchemaId database) {
        return Names.same(tableDatabase, database.name());
    }
}
