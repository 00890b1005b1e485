import org.jspecify.annotations.NullMarked;

/** B-trees of ordered byte keys. */
@NullMarked
module dev.gemel.btree {
    requires static org.jspecify;
    requires transitive dev.gemel.pager;

    exports dev.gemel.btree to
            dev.gemel.mergetree;
}
