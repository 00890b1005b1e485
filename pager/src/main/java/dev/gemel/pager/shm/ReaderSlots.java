package dev.gemel.pager.shm;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.RangeLock;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Which frames are in use. A reader needs a pair of positions: <em>last</em>, the end of its snapshot, past which no
 * page may be checkpointed, and <em>first</em>, from which no slot may be reused.
 *
 * <p>A read-write process owns a slot and stores its oldest pair there, so beginning a read takes no system call. A
 * read-only client cannot store. It takes a shared lock on one of the fallback <em>marks</em>, whose pairs the
 * checkpointer moves up whenever nobody holds them. With several marks, overlapping readers do not stop the log.
 *
 * <pre>
 *  512  the number of slots that have ever been owned
 *  520  whether the only process there has been holds WRITER
 *  576  4 marks: last, first
 * 4096  128 slots of 32 bytes: last (0 when idle), first, since when the process has waited for WRITER (or 0)
 * </pre>
 */
public final class ReaderSlots {
    public static final int MAX_PROCESSES = 128;
    private static final int MARK_COUNT = 4;
    private static final int USED = 512;
    private static final int LONE_WRITER = 520;
    private static final int MARKS = 576;
    private static final int SLOTS = 4096;
    private static final int LAST = 0;
    private static final int FIRST = 8;
    private static final int WAITING = 16;

    private final DataFile file;
    private final ByteBuffer memory;
    private int own = -1;

    /** The oldest positions in use. */
    public record Bounds(long last, long first) {}

    ReaderSlots(DataFile file, ByteBuffer memory) {
        this.file = file;
        this.memory = memory;
    }

    /** Whether a read-write process is connected. The caller holds DMS1, and needs no write access. */
    public static boolean isLive(DataFile file) {
        try (RangeLock probe = file.tryLock(Locks.DMS3, MAX_PROCESSES, true)) {
            return probe == null;
        }
    }

    /** Takes a slot for this process. The caller holds DMS1. */
    public RangeLock claim() {
        for (int slot = 0; slot < MAX_PROCESSES; slot++) {
            RangeLock lock = file.tryLock(Locks.DMS3 + slot, 1, false);
            if (lock != null) {
                own = slot;
                clear(slot);
                memory.putInt(USED, Math.max(memory.getInt(USED), slot + 1));
                return lock;
            }
        }
        throw new StorageException(
                StorageException.Kind.LIMIT,
                "too many processes: " + MAX_PROCESSES + " already have " + file.name() + " open for writing");
    }

    /** Announces a pair. The caller then looks at the header again: a checkpoint may have begun just before. */
    public void announce(long last, long first) {
        memory.putLong(at(own, FIRST), first);
        VarHandle.releaseFence();
        memory.putLong(at(own, LAST), last);
    }

    public void withdraw() {
        VarHandle.releaseFence();
        memory.putLong(at(own, LAST), 0);
    }

    /** Locks the newest mark that can be had. The caller takes its snapshot afterwards. */
    public @Nullable RangeLock lockMark() {
        int newest = 0;
        for (int mark = 1; mark < MARK_COUNT; mark++) {
            if (markValue(mark, LAST) + markValue(mark, FIRST) > markValue(newest, LAST) + markValue(newest, FIRST)) {
                newest = mark;
            }
        }
        for (int i = 0; i < MARK_COUNT; i++) {
            RangeLock lock = file.tryLock(Locks.MARKS + (newest + i) % MARK_COUNT, 1, true);
            if (lock != null) {
                return lock;
            }
        }
        return null;
    }

    /**
     * Lowers the newest pair, which the caller has just read, to the oldest in use, and moves free marks up to it. The
     * caller holds CHECKPOINTER.
     */
    public Bounds oldest(long newestLast, long newestFirst) {
        VarHandle.fullFence();
        long last = newestLast;
        long first = newestFirst;
        for (int slot = 0; slot < memory.getInt(USED); slot++) {
            long slotLast = memory.getLong(at(slot, LAST));
            VarHandle.acquireFence();
            long slotFirst = memory.getLong(at(slot, FIRST));
            if (slotLast != 0 && (slotLast < last || slotFirst < first) && isAlive(slot)) {
                last = Math.min(last, slotLast);
                first = Math.min(first, slotFirst);
            }
        }
        for (int mark = 0; mark < MARK_COUNT; mark++) {
            try (RangeLock lock = file.tryLock(Locks.MARKS + mark, 1, false)) {
                if (lock != null) {
                    memory.putLong(MARKS + 16 * mark + LAST, newestLast);
                    memory.putLong(MARKS + 16 * mark + FIRST, newestFirst);
                }
            }
            last = Math.min(last, markValue(mark, LAST));
            first = Math.min(first, markValue(mark, FIRST));
        }
        return new Bounds(last, first);
    }

    /**
     * Takes WRITER with no system call, if no other process has ever had a slot. A newcomer counts its slot and then
     * reads this mark, so one of the two sees the other.
     */
    public boolean tryWriteAlone() {
        if (memory.getInt(USED) != 1) {
            return false;
        }
        memory.putLong(LONE_WRITER, 1);
        VarHandle.fullFence();
        if (memory.getInt(USED) == 1) {
            return true;
        }
        endWritingAlone();
        return false;
    }

    public void endWritingAlone() {
        VarHandle.releaseFence();
        memory.putLong(LONE_WRITER, 0);
    }

    /** For the holder of the system's lock: whether a transaction from {@link #tryWriteAlone} is still going on. */
    public boolean hasLoneWriter() {
        VarHandle.fullFence();
        boolean marked = memory.getLong(LONE_WRITER) != 0;
        VarHandle.acquireFence();
        return marked && isAlive(0);
    }

    /** Joins the queue for WRITER with a clock reading, or leaves it with 0. */
    public void setWaiting(long sinceMicros) {
        memory.putLong(at(own, WAITING), sinceMicros);
        VarHandle.fullFence();
    }

    /**
     * Whether another process has been waiting for WRITER since before {@code sinceMicros}. This only makes the queue
     * fair; the lock itself keeps writers apart.
     */
    public boolean hasEarlierWaiter(long sinceMicros) {
        VarHandle.acquireFence();
        for (int slot = 0; slot < memory.getInt(USED); slot++) {
            long since = memory.getLong(at(slot, WAITING));
            if (slot != own && since != 0 && since < sinceMicros && isAlive(slot)) {
                return true;
            }
        }
        return false;
    }

    /** Takes a process that does not use its turn, a stopped one for instance, out of the queue. */
    public void dropEarlierWaiters(long sinceMicros) {
        for (int slot = 0; slot < memory.getInt(USED); slot++) {
            if (slot != own && memory.getLong(at(slot, WAITING)) < sinceMicros) {
                memory.putLong(at(slot, WAITING), 0);
            }
        }
    }

    /** Clears the slot of a process that is gone. */
    private boolean isAlive(int slot) {
        if (slot == own) {
            return true;
        }
        try (RangeLock lock = file.tryLock(Locks.DMS3 + slot, 1, false)) {
            if (lock != null) {
                clear(slot);
            }
            return lock == null;
        }
    }

    private void clear(int slot) {
        memory.putLong(at(slot, LAST), 0);
        memory.putLong(at(slot, WAITING), 0);
        if (slot == 0) {
            endWritingAlone();
        }
    }

    private long markValue(int mark, int field) {
        return memory.getLong(MARKS + 16 * mark + field);
    }

    private static int at(int slot, int field) {
        return SLOTS + 32 * slot + field;
    }
}
