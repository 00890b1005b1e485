package dev.gemel.pager;

/** How the database file is read. The log is always read and written with positional calls. */
public enum IoMode {
    /** {@link #MMAP}, but {@link #PREAD} on Windows, which cannot shorten a file that another process maps. */
    AUTO,
    /** Reads copy from a read-only mapping. */
    MMAP,
    /** Each read is a system call. */
    PREAD,
    /** Reads and writes bypass the operating system's cache. */
    DIRECT
}
