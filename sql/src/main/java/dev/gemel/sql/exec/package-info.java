/**
 * Runs physical plans. An {@link dev.gemel.sql.exec.Operator} is the state of one node in one execution, and yields a row
 * at a time. An operator that needs all its input first is a {@link dev.gemel.sql.exec.Sink} for it, and a
 * {@link dev.gemel.sql.exec.Feed} fills that by the fastest means that the input allows: rows, batches, or batches on
 * several threads.
 */
package dev.gemel.sql.exec;
