package dev.gemel.mergetree.memory;

import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.memory.MemoryAccount;
import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.pager.memory.MemoryUse;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The committed blind writes between two schedule frames: one in-memory tree, with a buffer for each tree in it. It is
 * held by its {@link Memtables} until it is flushed, and by each view that may read it. The last to let go frees it.
 */
public final class Generation {
    /** A commit can make a smaller array itself. */
    private static final int MIN_PREPARED_BYTES = 256 << 10;

    /** The budget hears of growth in steps of at least this much. */
    private static final int SETTLE_BYTES = 32 << 10;

    /** The log position of its first frame, or one before that. */
    public final long start;

    private final ConcurrentHashMap<Long, SharedBuffer> buffers = new ConcurrentHashMap<>();
    private volatile @Nullable SharedBuffer firstBuffer;

    /** By tree, arrays that the generation before made for buffers that this one has not begun. */
    private final ConcurrentHashMap<Long, byte[]> prepared;

    /** By tree, arrays that were made for the next generation's buffers. */
    private final ConcurrentHashMap<Long, byte[]> forNext = new ConcurrentHashMap<>();

    private final AtomicLong weight = new AtomicLong();
    private final AtomicInteger holders = new AtomicInteger(1);
    private final MemoryAccount account = MemoryBudget.open(MemoryUse.MEMTABLES);
    private volatile long settledWeight;
    private volatile long end = Long.MAX_VALUE;
    private volatile @Nullable SpillFile file;
    private volatile long spilledWeight;

    Generation(long start) {
        this.start = start;
        this.prepared = new ConcurrentHashMap<>();
    }

    Generation(long start, Generation before) {
        this.start = start;
        this.prepared = before.forNext;
    }

    /** Whether {@link #makeRoom} has anything to do. */
    public boolean needsRoom(long fullWeight) {
        for (SharedBuffer each = firstBuffer; each != null && weight() >= MIN_PREPARED_BYTES; each = each.next) {
            if (wantedSpare(each, fullWeight) > 0) {
                return true;
            }
        }
        return false;
    }

    /** Makes the arrays that buffers are about to need on the way to that weight, so that no commit has to. */
    public void makeRoom(long fullWeight) {
        for (SharedBuffer each = firstBuffer; each != null; each = each.next) {
            Buffer buffer = each.resident();
            int size = wantedSpare(each, fullWeight);
            if (buffer != null && size > 0) {
                buffer.setSpare(new byte[size]);
                settle();
            }
        }
    }

    /** Likewise for the generation that follows this one, if it gets the same writes. */
    public void makeRoomForNext(long fullWeight) {
        for (SharedBuffer each = firstBuffer; each != null; each = each.next) {
            int size = Buffer.withSlack(sizeWhenFull(each, fullWeight));
            if (size >= MIN_PREPARED_BYTES && !forNext.containsKey(each.tree) && MemtablePressure.canSpare(size)) {
                forNext.put(each.tree, new byte[size]);
                settle();
            }
        }
    }

    /** Lets go of what was made for writes that have not come. */
    public void giveUpRoom() {
        forNext.clear();
        prepared.clear();
        for (SharedBuffer each = firstBuffer; each != null; each = each.next) {
            Buffer buffer = each.resident();
            if (buffer != null) {
                buffer.setSpare(null);
            }
        }
        settle();
    }

    private int wantedSpare(SharedBuffer shared, long fullWeight) {
        Buffer buffer = shared.resident();
        int size = buffer == null ? 0 : buffer.wantedSpare(shared.size(), sizeWhenFull(shared, fullWeight));
        return size > 0 && MemtablePressure.canSpare(size) ? size : 0;
    }

    private long sizeWhenFull(SharedBuffer buffer, long fullWeight) {
        return Math.min(fullWeight, buffer.size() * fullWeight / Math.max(1, weight()));
    }

    /** The position after the schedule frame that froze it. Until then it is past every snapshot. */
    public long end() {
        return end;
    }

    /** The size of its entries, once indexed. */
    public long weight() {
        return weight.get();
    }

    /** Adds, newest first, what was committed to a tree after one log position and up to another. */
    public void addSlices(Long tree, long after, long upTo, List<Slice> slices) {
        for (SharedBuffer each = weight() == 0 ? null : buffers.get(tree); each != null; each = each.older) {
            int from = each.sizeAt(after);
            int to = each.sizeAt(upTo);
            if (from < to) {
                slices.add(new Slice(each, from, to));
            }
        }
    }

    public Set<Long> trees() {
        return new TreeSet<>(buffers.keySet());
    }

    void freezeAt(long position) {
        end = position;
    }

    /** For the one appender. */
    SharedBuffer bufferForWrite(Long tree) {
        SharedBuffer shared = buffers.get(tree);
        if (shared == null || shared.resident() == null) {
            shared = new SharedBuffer(tree, firstBuffer, shared);
            shared.reserve(0).setSpare(prepared.remove(tree));
            firstBuffer = shared;
            buffers.put(tree, shared);
        }
        return shared;
    }

    void commit(SharedBuffer buffer, long position, int addedBytes, int addedEntries) {
        buffer.commit(position, addedBytes, addedEntries);
        weight.addAndGet(addedBytes + (long) Buffer.ENTRY_OVERHEAD_BYTES * addedEntries + SharedBuffer.COMMIT_BYTES);
    }

    /** Whether it has grown enough since {@link #settle} to be worth another. */
    boolean isUnsettled() {
        return weight() - settledWeight >= SETTLE_BYTES || (settledWeight == 0 && weight() > 0);
    }

    /** Tells the budget how much heap it holds now. */
    synchronized void settle() {
        settledWeight = weight();
        long bytes = total(prepared) + (end == Long.MAX_VALUE ? total(forNext) : 0);
        for (SharedBuffer each = firstBuffer; each != null; each = each.next) {
            bytes += each.heapBytes();
        }
        long charged = account.bytes();
        account.release(Math.max(0, charged - bytes));
        account.reserve(Math.max(0, bytes - charged));
    }

    private static long total(ConcurrentHashMap<Long, byte[]> arrays) {
        long bytes = 0;
        for (byte[] array : arrays.values()) {
            bytes += array.length;
        }
        return bytes;
    }

    long heapBytes() {
        return account.bytes();
    }

    /** Returns false if it has been freed. */
    boolean tryHold() {
        for (int count = holders.get(); count > 0; count = holders.get()) {
            if (holders.compareAndSet(count, count + 1)) {
                return true;
            }
        }
        return false;
    }

    public void release() {
        if (holders.decrementAndGet() == 0) {
            free();
        }
    }

    /** Frees it if the caller is the only holder. */
    boolean releaseIfAlone() {
        boolean alone = holders.compareAndSet(1, 0);
        if (alone) {
            free();
        }
        return alone;
    }

    boolean isFreed() {
        return holders.get() <= 0;
    }

    /** Whether all that it has is on disk. */
    boolean isSpilled() {
        return spilledWeight == weight();
    }

    private void free() {
        for (SharedBuffer each = firstBuffer; each != null; each = each.next) {
            each.drop(null);
        }
        prepared.clear();
        account.close();
        SpillFile open = file;
        if (open != null) {
            try {
                open.close();
            } catch (RuntimeException | OutOfMemoryError e) {
                // Nobody needs what is in it, and it has no name to be left under.
            }
        }
    }

    /** Moves what it has to a temporary file. The caller holds it, and nobody else is adding to it or spilling it. */
    void spill(FileSystem files) {
        SpillFile target = file != null ? file : new SpillFile(files.temporary());
        file = target;
        prepared.clear();
        try {
            for (SharedBuffer each = firstBuffer; each != null; each = each.next) {
                each.spill(target);
            }
            spilledWeight = weight();
        } finally {
            settle();
        }
    }
}
