package dev.gemel.pager.txn;

/** Receives logical and schedule frames in log order. The array is reused. */
public interface LogicalReader {
    /** The next piece of the stream. Records may span frames, but never a commit's end. */
    void logical(long position, byte[] bytes, int offset, int length);

    void schedule(long position, byte[] bytes, int offset, int length);
}
