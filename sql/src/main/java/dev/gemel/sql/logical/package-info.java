/**
 * What a query means, with its names resolved and before any choice of how to run it. Everything here is immutable.
 *
 * <p>Each thing that yields rows is a <em>source</em> with a number that is unique in its statement, and an expression
 * names a column by that number and a position. The rules rewrite these trees, and the planner turns them into
 * physical plans.
 */
package dev.gemel.sql.logical;
