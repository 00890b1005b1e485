package dev.gemel.pager.io;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** An open file. All methods are safe to call from several threads, and an interrupt disturbs none of them. */
public interface DataFile extends AutoCloseable {
    String name();

    /** Returns the number of bytes read, which is less than {@code length} only at the end of the file. */
    int read(long position, byte[] into, int offset, int length);

    /** Whether the eight bytes at that position are these, most significant first. */
    default boolean holds(long position, long bytes) {
        byte[] found = new byte[Long.BYTES];
        return read(position, found, 0, found.length) == found.length && Bytes.getLong(found, 0) == bytes;
    }

    void write(long position, byte[] from, int offset, int length);

    long size();

    /** Whether a read is usually just a copy from memory. */
    default boolean readsFromMemory() {
        return false;
    }

    /** Shortens the file. It does nothing if the file is no longer than that. */
    void truncate(long sizeBytes);

    /** Likewise, but only to give space back, so it may do nothing: Windows cannot while any program maps the file. */
    default void trim(long sizeBytes) {
        truncate(sizeBytes);
    }

    /** Makes the content and the length durable. */
    void sync();

    /**
     * Maps a range that lies within the file. Stores to it are seen at once by every process that maps it. No access
     * may be under way when the file is closed, and the buffer may be empty afterwards.
     */
    ByteBuffer map(long position, int length);

    /** Locks a range against all other holders, in this process or another, or returns null if one is in the way. */
    @Nullable
    RangeLock tryLock(long position, int length, boolean shared);

    /** Whether the name still leads to this file: false once it has been deleted or replaced. */
    boolean isStillNamed();

    /** Whether other programs can reach the file, and so can move it or write to it without taking any lock. */
    default boolean isExposed() {
        return false;
    }

    /** A number that all processes get for this file and not for a copy of it, or 0 if there is none. */
    default long identity() {
        return 0;
    }

    /** The caller first releases its locks. */
    @Override
    void close();

    /** Like {@link #isStillNamed}, for a file that is synced often. It may miss a file that was replaced a moment ago. */
    default boolean seemsStillNamed() {
        return isStillNamed();
    }
}
