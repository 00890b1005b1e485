/** A session's schemas and their objects, as immutable records. */
package dev.gemel.sql.catalog;
