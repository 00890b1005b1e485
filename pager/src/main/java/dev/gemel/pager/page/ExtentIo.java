package dev.gemel.pager.page;

/** Direct access to extents. It needs no transaction, and any thread may call it. */
public interface ExtentIo {
    int pageBytes();

    int blockPages();

    /** The database's name, for messages. */
    String name();

    void read(Extent extent, long offsetInExtent, byte[] into, int offset, int length);

    /** Writes whole pages: {@code offsetInExtent} and {@code length} are multiples of the page size. */
    void write(Extent extent, long offsetInExtent, byte[] from, int offset, int length);

    /** Makes what was written durable. It must come before the commit that links an extent. */
    void sync();
}
