/**
 * Expressions in their row form, and the {@link dev.gemel.sql.eval.Execution} that holds all state of a running
 * statement. SQLite's rules for values are written here once; the loops over batches are shortcuts for common cases.
 */
package dev.gemel.sql.eval;
