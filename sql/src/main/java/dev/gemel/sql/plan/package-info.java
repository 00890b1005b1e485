/**
 * Turns a logical plan into a physical one: it orders each join, picks an access path for each table, and decides what
 * must be sorted, all by estimated cost.
 */
package dev.gemel.sql.plan;
