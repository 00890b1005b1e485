package dev.gemel.mergetree.memory;

import dev.gemel.pager.StorageException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One tree's entries in the order they were written, in one array. A private buffer belongs to one transaction. A shared
 * one has one appender at a time and many readers, who learn from {@link #sizeAt} how much of it is theirs.
 */
public final class Buffer {
    /** What the indexes may spend on an entry. It counts towards the limits on memory. */
    public static final int ENTRY_OVERHEAD_BYTES = 24;

    private static final int MAX_BYTES = Integer.MAX_VALUE - 64;
    private static final int MAX_KEPT_BYTES = 256 << 10;
    private static final int MAX_SLACK_BYTES = 8 << 20;

    /** A reader that gets it after an offset finds that entry in it, however often it was replaced. */
    private volatile byte[] bytes = new byte[256];

    private int size;
    private int count;

    // Guarded by this. The size after each commit, and the first snapshot that includes it.
    private long[] positions = new long[4];
    private int[] sizes = new int[4];
    private int commits;
    private @Nullable BufferIndex index;

    /** The next array, if the background has made it. Clearing a large one would stall a commit. */
    private volatile byte @Nullable [] spare;

    public byte[] bytes() {
        return bytes;
    }

    /** For the appender only. */
    public int size() {
        return size;
    }

    public int count() {
        return count;
    }

    public long weight() {
        return size + (long) ENTRY_OVERHEAD_BYTES * count;
    }

    /** Adds an entry to a private buffer, and returns its weight. */
    public int append(
            int kind, long epoch, byte[] key, int keyOffset, int keyLength, byte[] value, int offset, int length) {
        byte[] array = bytes;
        long needed = (long) size + Entry.MAX_HEADER_BYTES + keyLength + length;
        if (needed > array.length) {
            array = grow(needed);
        } else if ((value == array && offset + length > size) || (key == array && keyOffset + keyLength > size)) {
            // A cursor's entry from before a commit or rollback lies where this one is going.
            array = array.clone();
            bytes = array;
        }
        int at = Entry.writeHeader(array, size, kind, epoch, keyLength, length);
        System.arraycopy(key, keyOffset, array, at, keyLength);
        System.arraycopy(value, offset, array, at + keyLength, length);
        int added = at + keyLength + length - size;
        size += added;
        count++;
        return added + ENTRY_OVERHEAD_BYTES;
    }

    private byte[] grow(long needed) {
        if (needed > MAX_BYTES) {
            throw new StorageException(StorageException.Kind.LIMIT, "a key and its value are too big");
        }
        byte[] grown = spare;
        spare = null;
        if (grown == null || grown.length < needed) {
            grown = new byte[(int) Math.min(MAX_BYTES, needed + Math.min(size, MAX_SLACK_BYTES))];
        }
        System.arraycopy(bytes, 0, grown, 0, size);
        bytes = grown;
        return grown;
    }

    /** The size of the array that a shared buffer should have ready if it will grow to about that size, or 0. */
    int wantedSpare(long expectedBytes) {
        int capacity = bytes.length;
        boolean wanted = capacity > MAX_KEPT_BYTES && capacity < expectedBytes && spare == null;
        return wanted && sizeAt(Long.MAX_VALUE) > capacity / 2
                ? (int) Math.min(withSlack(expectedBytes), 4L * capacity)
                : 0;
    }

    static int withSlack(long expectedBytes) {
        return (int) Math.min(MAX_BYTES, expectedBytes + expectedBytes / 4);
    }

    void setSpare(byte @Nullable [] array) {
        spare = array;
    }

    /** Takes a private buffer back to an earlier size and count. */
    public synchronized void truncate(int earlierSize, int earlierCount) {
        size = earlierSize;
        count = earlierCount;
        if (size == 0) {
            index = null;
            if (bytes.length > MAX_KEPT_BYTES) {
                bytes = new byte[256];
            }
        } else if (index != null) {
            index.truncate(size);
        }
    }

    /** Makes sure that adding this many bytes and one commit allocates nothing. */
    synchronized void reserve(int length) {
        if ((long) size + length > bytes.length) {
            grow((long) size + length);
        }
        if (commits == positions.length) {
            sizes = Arrays.copyOf(sizes, 2 * commits);
            positions = Arrays.copyOf(positions, 2 * commits);
        }
    }

    /** Adds reserved bytes. No reader sees them before {@link #commit}. */
    void add(byte[] from, int offset, int length) {
        System.arraycopy(from, offset, bytes, size, length);
        size += length;
    }

    synchronized void commit(long position) {
        positions[commits] = position;
        sizes[commits++] = size;
    }

    /** How much of a shared buffer the snapshot at this position has. */
    synchronized int sizeAt(long position) {
        if (commits > 0 && positions[commits - 1] <= position) {
            return sizes[commits - 1];
        }
        int found = Arrays.binarySearch(positions, 0, commits, position);
        int last = found >= 0 ? found : ~found - 1;
        return last < 0 ? 0 : sizes[last];
    }

    /** The index of the entries from an offset on. The offset moves only when a tree is cleared or flushed alone. */
    synchronized BufferIndex indexFrom(int offset) {
        if (index == null || index.from < offset) {
            index = new BufferIndex(this, offset);
        }
        return index.from == offset ? index : new BufferIndex(this, offset);
    }
}
