package dev.gemel.pager.io;

/** A held lock on bytes of a file. Close it once. */
public interface RangeLock extends AutoCloseable {
    @Override
    void close();
}
