/**
 * The one way to a table's rows. A {@link dev.gemel.sql.table.TableSource} is told what a query knows and wants, and
 * offers {@linkplain dev.gemel.sql.table.AccessPath access paths} with their costs; the chosen path makes a
 * {@link dev.gemel.sql.table.TableCursor} for each execution. Nothing here knows expressions: a condition arrives as a
 * constraint on a column, and its values as an {@link dev.gemel.sql.table.Argument}.
 */
package dev.gemel.sql.table;
