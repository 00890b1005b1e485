package dev.gemel.mergetree.memory;

import dev.gemel.pager.StorageException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What was committed to one tree in one generation. It has one appender at a time and many readers, who learn from
 * {@link #sizeAt} how much of it is theirs.
 */
final class SharedBuffer extends Entries {
    /** What a commit's place in it costs. */
    static final int COMMIT_BYTES = 12;

    private static final int FIXED_BYTES = 300;
    private static final long[] NO_POSITIONS = {};
    private static final int[] NO_SIZES = {};

    final Long tree;

    /** The generation's buffers form a list, so that it can be freed without allocating. */
    final @Nullable SharedBuffer next;

    /** The tree's earlier entries of the same generation, if they were spilled while it was read from the log. */
    final @Nullable SharedBuffer older;

    private volatile @Nullable Buffer resident = new Buffer();
    private volatile @Nullable SpilledBuffer spilled;

    // Guarded by this. The size after each commit, and the first snapshot that includes it.
    private long[] positions = new long[4];
    private int[] sizes = new int[4];
    private int commits;
    private long entryCount;
    private int size;

    SharedBuffer(Long tree, @Nullable SharedBuffer next, @Nullable SharedBuffer older) {
        this.older = older;
        this.tree = tree;
        this.next = next;
    }

    @Override
    @Nullable
    Buffer resident() {
        return resident;
    }

    @Override
    SpilledBuffer spilled() {
        SpilledBuffer found = spilled;
        if (found == null) {
            throw released();
        }
        return found;
    }

    static StorageException released() {
        return new StorageException(StorageException.Kind.MISUSE, "the cursor's transaction has ended");
    }

    /** Makes sure that adding this many bytes and one commit allocates nothing, and returns what to add them to. */
    Buffer reserve(int length) {
        Buffer buffer = resident;
        if (buffer == null) {
            throw released();
        }
        buffer.reserve(length);
        if (commits == positions.length) {
            growCommits();
        }
        return buffer;
    }

    private synchronized void growCommits() {
        sizes = Arrays.copyOf(sizes, 2 * commits);
        positions = Arrays.copyOf(positions, 2 * commits);
    }

    /** Shows readers from that position on that many more bytes. */
    synchronized void commit(long position, int addedBytes, int addedEntries) {
        // A long block of the log is taken in by parts, and two of them may end in one frame.
        commits -= commits > 0 && positions[commits - 1] == position ? 1 : 0;
        positions[commits] = position;
        size += addedBytes;
        sizes[commits++] = size;
        entryCount += addedEntries;
    }

    /** The size of all that was committed. */
    synchronized int size() {
        return size;
    }

    @Override
    synchronized double entriesPerByte() {
        return (double) entryCount / Math.max(1, size);
    }

    /** How much of it the snapshot at this position has. */
    int sizeAt(long position) {
        synchronized (this) {
            if (commits > 0 && positions[commits - 1] <= position) {
                return size;
            } else if (resident != null) {
                int found = Arrays.binarySearch(positions, 0, commits, position);
                int last = found >= 0 ? found : ~found - 1;
                return last < 0 ? 0 : sizes[last];
            }
        }
        SpilledBuffer onDisk = spilled;
        return onDisk == null ? 0 : onDisk.sizeAt(position);
    }

    /** The heap that it takes once it is indexed. */
    synchronized long heapBytes() {
        Buffer buffer = resident;
        return buffer == null
                ? FIXED_BYTES
                : FIXED_BYTES
                        + buffer.capacityBytes()
                        + (long) COMMIT_BYTES * positions.length
                        + Buffer.ENTRY_OVERHEAD_BYTES * entryCount;
    }

    /** Moves it to disk. Nothing may be added to it from then on, but any thread may be reading it. */
    void spill(SpillFile file) {
        Buffer buffer = resident;
        if (buffer != null && commits > 0) {
            drop(new SpilledBuffer(file, buffer, Arrays.copyOf(positions, commits), sizes));
        }
    }

    /** Lets go of all that is large. Readers turn to {@code onDisk}; with null there must be none. */
    synchronized void drop(@Nullable SpilledBuffer onDisk) {
        Buffer buffer = resident;
        spilled = onDisk;
        resident = null;
        positions = NO_POSITIONS;
        sizes = NO_SIZES;
        commits = 0;
        if (buffer != null) {
            buffer.abandon();
        }
    }
}
