/**
 * SQLite's JSON functions. No tree is built: a document is checked once and then read where it lies, and an edit is a
 * splice in a copy of its text. Only JSON5 is first rewritten, as RFC 8259.
 */
package dev.gemel.sql.function.json;
