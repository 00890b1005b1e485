package dev.gemel.sql.catalog;

import dev.gemel.sql.syntax.CreateTrigger;

/**
 * A trigger. Unless it is temporary, its statements see only the main schema.
 *
 * @param tableName the table or view that it is on
 * @param tableSchema the database of that table; a temporary trigger can be on a main table
 * @param definition its timing, event, condition and statements
 */
public record Trigger(
        String name, SchemaId schema, String tableName, SchemaId tableSchema, CreateTrigger definition, String sql) {}
