/**
 * The inverted index, in three ordinary trees.
 *
 * <p>A change to a row is one blind entry of the <em>log</em>, which lists its tokens ({@code LogEntry}), and one of
 * the <em>sizes</em> ({@code Sizes}). When the log is long enough, the writer inverts it and empties it
 * ({@code Inversion}), which adds a few <em>chunks</em> for each term to the <em>postings</em> ({@code Chunk}). The store
 * sorts and merges those as it does any blind writes. A search reads the postings and, over them, an inversion of the
 * log that the JVM keeps in memory ({@code RecentTerms}). The log's first entry has the totals ({@code IndexState}).
 *
 * <p>A varint has seven bits a byte, lowest first, with the high bit set on all but the last byte.
 */
package dev.gemel.fulltext.index;
