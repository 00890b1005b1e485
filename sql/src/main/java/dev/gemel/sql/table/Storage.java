package dev.gemel.sql.table;

import dev.gemel.mergetree.Tree;
import dev.gemel.sql.catalog.Table;

/** What planning needs of a connection. */
public interface Storage {
    /** The table's own tree, or that of one of its indexes. */
    Tree tree(Table table, long treeId);

    /** Where what has been measured of the table's trees is kept. */
    StatisticsCache statistics(Table table);

    VirtualHost virtualHost();
}
