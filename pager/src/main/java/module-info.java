import org.jspecify.annotations.NullMarked;

/** Files, the wrapping log, locks, the page cache and free space. */
@NullMarked
module dev.gemel.pager {
    requires static org.jspecify;

    exports dev.gemel.pager;
    exports dev.gemel.pager.page to
            dev.gemel.btree,
            dev.gemel.mergetree;
}
