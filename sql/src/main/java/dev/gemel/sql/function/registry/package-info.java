/** Finds a connection's functions and collations by name, among the user's and the built-in ones. */
package dev.gemel.sql.function.registry;
