/** A connection: it prepares statements, runs them in transactions, and expires rows in the background. */
package dev.gemel.sql.session;
