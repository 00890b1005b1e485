/** The JDBC driver. Programs use {@link dev.gemel.jdbc.Driver} and {@link dev.gemel.jdbc.GemelDataSource}. */
package dev.gemel.jdbc;
