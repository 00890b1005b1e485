import org.jspecify.annotations.NullMarked;

/** The merge-tree, and the ordered key-value store that joins it to the b-trees. */
@NullMarked
module dev.gemel.mergetree {
    requires static org.jspecify;
    requires transitive dev.gemel.pager;
    requires dev.gemel.btree;
    requires org.lz4.java;
    requires com.github.luben.zstd_jni;

    exports dev.gemel.mergetree;
    exports dev.gemel.mergetree.auto to
            dev.gemel.sql;
    exports dev.gemel.mergetree.scan to
            dev.gemel.sql;
}
