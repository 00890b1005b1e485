/**
 * Resolves the names of a syntax tree against a catalog, settles affinities and collations, and reports what is wrong
 * with a statement. The result is a {@linkplain dev.gemel.sql.logical logical} plan, just as it was written.
 */
package dev.gemel.sql.bind;
