package dev.gemel.pager.shm;

import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.Mutex;
import dev.gemel.pager.io.RangeLock;
import java.lang.invoke.VarHandle;

/**
 * Gives out numbers, by key, that no other open transaction has. A transaction that works without WRITER is a
 * <em>holder</em> from its first number until it ends. While there is none, the writer gets just the number above its
 * floor, and takes no lock.
 *
 * <p>All of it is advice. A key that loses its slot to another may repeat a number, which the layer above meets as a
 * conflict, and a holder that is killed causes gaps until the next recovery.
 *
 * <pre>
 * 1024  how many holders there are
 * 1048  127 slots of 24 bytes: key, the last number taken without the lock, the last taken with it
 * </pre>
 */
public final class SharedCounters {
    private static final int HOLDERS = 1024;
    private static final int SLOTS = 1048;
    private static final int SLOT_COUNT = 127;
    private static final int SLOT_BYTES = 24;
    private static final int UNLOCKED = 8;
    private static final int LOCKED = 16;
    private static final long WAIT_MILLIS = 10_000;

    private final DataFile file;
    private final SharedWords memory;
    private final Mutex local = new Mutex();

    SharedCounters(DataFile file, SharedWords memory) {
        this.file = file;
        this.memory = memory;
    }

    /** For the holder of WRITER. {@code floor} is below the largest long. */
    public long nextForWriter(long key, long floor) {
        if (memory.get(HOLDERS) == 0) {
            // A new holder counts itself and then reads this, so one of the two sees the other.
            memory.put(slot(key) + UNLOCKED, floor + 1);
            VarHandle.fullFence();
            if (memory.get(HOLDERS) == 0) {
                return floor + 1;
            }
        }
        return next(key, floor, 0);
    }

    /** {@code first} makes the caller a holder, who must {@link #release} in the end. */
    public long nextForHolder(long key, long floor, boolean first) {
        return next(key, floor, first ? 1 : 0);
    }

    private long next(long key, long floor, int newHolders) {
        local.lock();
        try {
            try (RangeLock lock = lock()) {
                memory.put(HOLDERS, memory.get(HOLDERS) + newHolders);
                VarHandle.fullFence();
                int slot = slot(key);
                long last = Math.max(memory.get(slot + UNLOCKED), memory.get(slot + LOCKED));
                long number = (last == Long.MAX_VALUE ? floor : Math.max(last, floor)) + 1;
                memory.put(slot + LOCKED, number);
                return number;
            }
        } finally {
            local.unlock();
        }
    }

    public void release() {
        if (memory.isLost()) {
            return;
        }
        local.lock();
        try {
            try (RangeLock lock = lock()) {
                memory.put(HOLDERS, memory.get(HOLDERS) - 1);
            }
        } finally {
            local.unlock();
        }
    }

    private int slot(long key) {
        int slot = SLOTS + SLOT_BYTES * Math.floorMod(key, SLOT_COUNT);
        if (memory.get(slot) != key) {
            memory.put(slot + UNLOCKED, Long.MIN_VALUE);
            memory.put(slot + LOCKED, Long.MIN_VALUE);
            memory.put(slot, key);
        }
        return slot;
    }

    private RangeLock lock() {
        return Locks.await(file, Locks.COUNTERS, false, WAIT_MILLIS, "another process to take a number");
    }
}
