/**
 * How a query is to be run: a tree of operators with their estimates. A plan is immutable and holds nothing of a
 * connection, so any number of executions can run it at once.
 */
package dev.gemel.sql.physical;
