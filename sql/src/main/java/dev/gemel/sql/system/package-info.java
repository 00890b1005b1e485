/** The tables that show the state of storage, such as gemel_trees. */
package dev.gemel.sql.system;
