package dev.gemel.pager.page;

/** Throws where another program may have moved or changed the files, and going on would mix or lose data. */
public interface FileGuard {
    /** For files that nobody else can reach, and while connecting. */
    FileGuard NONE = new FileGuard() {};

    /** For {@link #afterRead}: bytes of a segment, whose checksums are in its index. */
    long SEGMENT = -1;

    /** For {@link #afterRead}: bytes that are missing or fail their checksum. */
    long DAMAGED = Long.MAX_VALUE;

    /** {@code position} is that of the page that was read from the database file, or one of the constants above. */
    default void afterRead(long position) {}

    default void beforeDatabaseWrite() {}

    default void beforeLogWrite() {}

    /** Before the mark of a commit. The caller holds WRITER. */
    default void beforeCommit(boolean byUser) {}

    /** After a commit that waited for a sync. */
    default void afterDurableCommit() {}
}
