package dev.gemel.mergetree.memory;

import dev.gemel.pager.StorageException;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * One tree's entries in the order they were written, in one array. It belongs to one transaction, or else to a
 * {@link SharedBuffer}. It has one appender at a time and many readers.
 */
public final class Buffer extends Entries {
    /** What the indexes may spend on an entry. It counts towards the limits on memory. */
    public static final int ENTRY_OVERHEAD_BYTES = 24;

    private static final int MAX_BYTES = Integer.MAX_VALUE - 64;
    private static final int MAX_KEPT_BYTES = 256 << 10;
    private static final int MAX_SLACK_BYTES = 8 << 20;
    private static final int MIN_BYTES = 256;
    private static final int MAX_SIDE_INDEXES = 4;
    private static final byte[] NOTHING = {};

    /** A reader that gets it after an offset finds that entry in it, however often it was replaced. */
    private volatile byte[] bytes = NOTHING;

    private int size;
    private int count;

    // Guarded by this.
    private @Nullable BufferIndex index;

    /** For old snapshots that the main index does not suit. The last few are kept. */
    private @Nullable ArrayDeque<BufferIndex> sideIndexes;

    /** The next array, if the background has made it. Clearing a large one would stall a commit. */
    private volatile byte @Nullable [] spare;

    public byte[] bytes() {
        return bytes;
    }

    @Override
    Buffer resident() {
        return this;
    }

    @Override
    SpilledBuffer spilled() {
        throw new IllegalStateException("a private buffer is never spilled");
    }

    @Override
    double entriesPerByte() {
        return (double) count / Math.max(1, size);
    }

    long capacityBytes() {
        byte[] next = spare;
        return (long) bytes.length + (next == null ? 0 : next.length);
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
            grown = new byte[(int) Math.min(MAX_BYTES, Math.max(MIN_BYTES, needed + Math.min(size, MAX_SLACK_BYTES)))];
        }
        System.arraycopy(bytes, 0, grown, 0, size);
        bytes = grown;
        return grown;
    }

    /** The size of the array that a shared buffer should have ready if it will grow to about that size, or 0. */
    int wantedSpare(int committedBytes, long expectedBytes) {
        int capacity = bytes.length;
        boolean wanted = capacity > MAX_KEPT_BYTES && capacity < expectedBytes && spare == null;
        return wanted && committedBytes > capacity / 2 ? (int) Math.min(withSlack(expectedBytes), 4L * capacity) : 0;
    }

    static int withSlack(long expectedBytes) {
        return (int) Math.min(MAX_BYTES, expectedBytes + expectedBytes / 4);
    }

    void setSpare(byte @Nullable [] array) {
        spare = array;
    }

    /** Takes a private buffer back to an earlier size and count. Emptying it allocates nothing. */
    public synchronized void truncate(int earlierSize, int earlierCount) {
        size = earlierSize;
        count = earlierCount;
        sideIndexes = null;
        if (size == 0) {
            index = null;
            if (bytes.length > MAX_KEPT_BYTES) {
                bytes = NOTHING;
            }
        } else if (index != null) {
            index.truncate(size);
        }
    }

    /** Makes sure that adding this many bytes allocates nothing. */
    void reserve(int length) {
        if ((long) size + length > bytes.length) {
            grow((long) size + length);
        }
    }

    /** Adds reserved bytes to a shared buffer. */
    void add(byte[] from, int offset, int length) {
        System.arraycopy(from, offset, bytes, size, length);
        size += length;
    }

    /** Sends most readers away now. The others would keep the buffer from being collected only while they read. */
    void abandon() {
        BufferIndex main;
        synchronized (this) {
            main = index;
        }
        if (main != null) {
            main.abandon();
        }
    }

    /**
     * An index of the entries from an offset on, whose runs suit a reader that sees up to another. The first offset
     * moves only when a tree is cleared or flushed alone.
     */
    synchronized BufferIndex index(int from, int to) {
        if (index == null || index.from < from) {
            index = new BufferIndex(this, from);
        }
        if (index.from == from && !index.dwarfs(to)) {
            return index;
        }
        sideIndexes = sideIndexes != null ? sideIndexes : new ArrayDeque<>();
        for (BufferIndex side : sideIndexes) {
            if (side.from == from && !side.dwarfs(to)) {
                return side;
            }
        }
        if (sideIndexes.size() == MAX_SIDE_INDEXES) {
            sideIndexes.removeLast();
        }
        sideIndexes.addFirst(new BufferIndex(this, from));
        return sideIndexes.getFirst();
    }
}
