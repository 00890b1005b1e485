/**
 * SQLite's JSON functions. They all work on its binary form, {@link dev.gemel.sql.function.json.Jsonb}: text is
 * translated first, a JSONB blob is read where it lies, and an edit is a splice in a copy. No tree is built.
 */
package dev.gemel.sql.function.json;
