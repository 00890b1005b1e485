/**
 * Sorts, sets, hash tables and buffers of byte strings that take their memory from the JVM's budget, and go on in
 * temporary storage when it has no more for them.
 */
package dev.gemel.sql.spill;
