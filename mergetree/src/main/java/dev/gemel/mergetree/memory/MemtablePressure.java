package dev.gemel.mergetree.memory;

import dev.gemel.pager.io.Mutex;
import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.pager.memory.MemoryUse;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Keeps the in-memory trees of all databases within their room in the memory budget. Whoever makes them grow does the
 * work, and so is slowed down by it.
 *
 * <ol>
 *   <li>From three quarters full, generations that only old snapshots hold are spilled to temporary files.
 *   <li>If that is not enough, the databases that hold the most are asked to flush.
 *   <li>From seven eighths, those that are idle and have nobody to flush them forget what they can read from the log.
 *   <li>When it is full, a writer flushes in its own commit, and a reader of the log spills what it has read.
 * </ol>
 */
final class MemtablePressure {
    // In eighths of the room.
    private static final int RELIEVED = 4;
    private static final int TIGHT = 6;
    private static final int URGENT = 7;

    /** What is too small to flush adds up, over all databases, to at most one part in this many of the budget. */
    private static final int UNFLUSHED_SHARE = 8;

    private static final int MIN_DATABASES = 32;

    private static final List<Memtables> ALL = new CopyOnWriteArrayList<>();
    private static final Mutex RELIEF = new Mutex();

    private record Holder(Memtables memtables, long bytes) {}

    private MemtablePressure() {}

    static void register(Memtables memtables) {
        ALL.add(memtables);
    }

    static void unregister(Memtables memtables) {
        ALL.remove(memtables);
    }

    private static long bytesAbove(int eighths) {
        return MemoryBudget.usedBytes(MemoryUse.MEMTABLES) - MemoryBudget.roomBytes(MemoryUse.MEMTABLES) / 8 * eighths;
    }

    /** Whether there is room for an array that only saves time. */
    static boolean canSpare(long bytes) {
        return bytesAbove(TIGHT) + bytes <= 0;
    }

    static boolean isExhausted(long addedBytes) {
        return bytesAbove(8) + addedBytes > 0;
    }

    static boolean isWorthFlushing(long weight) {
        return weight * UNFLUSHED_SHARE * Math.max(MIN_DATABASES, ALL.size()) >= MemoryBudget.limitBytes();
    }

    /** Each spill of a generation that is still being read from the log gives its readers one more source. */
    static boolean isWorthSpilling(long heapBytes) {
        return heapBytes * UNFLUSHED_SHARE >= MemoryBudget.limitBytes();
    }

    static void relieve() {
        if (bytesAbove(TIGHT) <= 0) {
            return;
        }
        RELIEF.lock();
        try {
            for (Memtables each : ALL) {
                for (boolean more = true; more && bytesAbove(TIGHT) > 0; ) {
                    more = each.spillOne();
                }
            }
            if (bytesAbove(TIGHT) > 0) {
                flushLargest();
            }
        } finally {
            RELIEF.unlock();
        }
    }

    private static void flushLargest() {
        List<Holder> holders = new ArrayList<>();
        for (Memtables each : ALL) {
            holders.add(new Holder(each, each.heapBytes()));
        }
        holders.sort(Comparator.comparingLong(Holder::bytes).reversed());
        long excess = bytesAbove(RELIEVED);
        for (int i = 0; i < holders.size() && excess > 0; i++) {
            holders.get(i).memtables.requestFlush(bytesAbove(URGENT) > 0);
            excess -= holders.get(i).bytes;
        }
    }
}
