/**
 * Batches of about a thousand rows, and expressions as loops over them. A loop handles the storage classes that are
 * common for its operation; for all others, and for every other operation, the row form runs once for each row.
 */
package dev.gemel.sql.vector;
