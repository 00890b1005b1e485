package dev.gemel.mergetree.segment;

import dev.gemel.pager.StorageException;
import java.util.Arrays;

/** A growing array that is written at its end. */
final class ByteSink {
    /** The longest array that every JVM can make, less room to round it up to whole pages. */
    static final int MAX_BYTES = Integer.MAX_VALUE - (1 << 17);

    private static final int MAX_KEPT_BYTES = 4 << 20;

    byte[] bytes = Bytes.EMPTY;
    int size;

    /** Empties the sink, and lets go of an array that one huge entry blew up. */
    void clear() {
        size = 0;
        if (bytes.length > MAX_KEPT_BYTES) {
            bytes = Bytes.EMPTY;
        }
    }

    /** Makes room for {@code more} bytes, and returns the array. */
    byte[] reserve(long more) {
        if (size + more > bytes.length) {
            grow(size + more);
        }
        return bytes;
    }

    private void grow(long needed) {
        if (needed > MAX_BYTES) {
            throw new StorageException(StorageException.Kind.LIMIT, "a segment cannot exceed " + MAX_BYTES + " bytes");
        }
        // A huge array gets only enough slack for the filter, index and padding that follow its one entry.
        long slack = needed <= MAX_KEPT_BYTES / 2 ? needed : Math.max(MAX_KEPT_BYTES / 2, size / 2);
        bytes = Arrays.copyOf(bytes, (int) Math.min(MAX_BYTES, needed + slack));
    }

    void put(byte[] from, int offset, int length) {
        System.arraycopy(from, offset, reserve(length), size, length);
        size += length;
    }

    /** Adds the low {@code width} bytes of {@code value}. */
    void putFixed(long value, int width) {
        Bytes.putI64(reserve(8), size, value);
        size += width;
    }

    void putVarint(long value) {
        size = Bytes.putVarint(reserve(10), size, value);
    }
}
