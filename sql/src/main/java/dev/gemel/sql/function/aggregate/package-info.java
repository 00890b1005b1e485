/** The built-in aggregate functions. */
package dev.gemel.sql.function.aggregate;
