/** FTS5's query language: its parser, and the cursors that find the rows and the phrases in them. */
package dev.gemel.fulltext.query;
