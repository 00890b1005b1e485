import org.jspecify.annotations.NullMarked;

/** Files, the wrapping log, locks, the page cache and free space. */
@NullMarked
module dev.gemel.pager {
    requires static org.jspecify;

    // For the option that opens a file for direct I/O.
    requires jdk.unsupported;

    exports dev.gemel.pager;
    exports dev.gemel.pager.background to
            dev.gemel.mergetree,
            dev.gemel.sql;
    exports dev.gemel.pager.io to
            dev.gemel.btree,
            dev.gemel.mergetree,
            dev.gemel.sql;
    exports dev.gemel.pager.jit to
            dev.gemel.jdbc,
            dev.gemel.btree,
            dev.gemel.mergetree,
            dev.gemel.sql;
    exports dev.gemel.pager.memory to
            dev.gemel.btree,
            dev.gemel.fulltext,
            dev.gemel.mergetree,
            dev.gemel.sql;
    exports dev.gemel.pager.txn to
            dev.gemel.btree,
            dev.gemel.mergetree,
            dev.gemel.sql;
    exports dev.gemel.pager.page to
            dev.gemel.btree,
            dev.gemel.mergetree;
}
