/**
 * The virtual tables {@code fts5} and {@code fts5vocab}: their options, and how SQL reads and writes them. A full-text
 * table has five trees, which {@code TreeRole} lists.
 */
package dev.gemel.fulltext;
