package dev.gemel.fulltext.index;

import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.Tree;
import dev.gemel.sql.table.VirtualHost;

/**
 * The trees of one index, as a connection has them.
 *
 * @param prefixes the lengths, in characters, of the prefixes that are indexed beside the tokens
 */
public record IndexTrees(
        VirtualHost host, Transaction transaction, Tree log, Tree postings, Tree sizes, int columns, int[] prefixes) {
    int columnBits() {
        return 32 - Integer.numberOfLeadingZeros(columns - 1);
    }

    Postings newPostings() {
        return new Postings(columnBits());
    }
}
