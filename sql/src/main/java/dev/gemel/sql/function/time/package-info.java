/** The built-in functions on dates and times. */
package dev.gemel.sql.function.time;
