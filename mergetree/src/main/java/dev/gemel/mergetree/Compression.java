package dev.gemel.mergetree;

/** How a tree's segments are compressed. B-tree pages never are. */
public enum Compression {
    NONE,
    LZ4,
    /** Needs the native library of zstd-jni. */
    ZSTD
}
