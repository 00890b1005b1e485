/** What is made of a match: its score, the order of the best, and highlights and snippets. */
package dev.gemel.fulltext.rank;
