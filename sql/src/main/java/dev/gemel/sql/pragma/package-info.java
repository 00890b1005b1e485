/** The pragmas, as statements and as table-valued functions. */
package dev.gemel.sql.pragma;
