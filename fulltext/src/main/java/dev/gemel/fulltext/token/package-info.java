/** Tokenizers: the four of FTS5, and those that a user writes. */
package dev.gemel.fulltext.token;
