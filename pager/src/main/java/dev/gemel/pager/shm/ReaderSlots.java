package dev.gemel.pager.shm;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.RangeLock;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Which frames are in use. A reader needs a pair of positions: <em>last</em>, the end of its snapshot, past which no
 * page may be checkpointed, and <em>first</em>, from which no slot may be reused.
 *
 * <p>A read-write process owns a slot and stores its oldest pair there, so beginning a read takes no system call. A
 * read-only client cannot store. It takes a shared lock on one of the fallback <em>marks</em>, whose pairs the
 * checkpointer moves up whenever nobody holds them. With several marks, overlapping readers do not stop the log.
 *
 * <p>A process whose slot is not locked is dead, or has had its locks dropped. Whoever takes over anything from it
 * first clears its token, which stops it if it still runs.
 *
 * <pre>
 *  512  the number of slots that have ever been owned
 *  520  whether the only process there has been holds WRITER
 *  528  the slot, plus 1, of the process that holds the system's lock on WRITER
 *  576  4 marks: last, first
 * 4096  128 slots of 32 bytes: last (0 when idle), first, since when the process has waited for WRITER (or 0),
 *       and its {@linkplain SharedWords token}
 * </pre>
 */
public final class ReaderSlots {
    public static final int MAX_PROCESSES = 128;
    private static final int MARK_COUNT = 4;
    private static final int USED = 512;
    private static final int LONE_WRITER = 520;
    private static final int WRITER = 528;
    private static final int MARKS = 576;
    private static final int SLOTS = 4096;
    private static final int LAST = 0;
    private static final int FIRST = 8;
    private static final int WAITING = 16;
    private static final int TOKEN = 24;

    private final DataFile file;
    private final SharedWords memory;
    private int own = -1;

    /** The oldest positions in use. */
    public record Bounds(long last, long first) {}

    ReaderSlots(DataFile file, SharedWords memory) {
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
                memory.put(USED, Math.max(memory.get(USED), slot + 1));
                memory.placeToken(at(slot, TOKEN), SharedMemory.newToken());
                return lock;
            }
        }
        throw new StorageException(
                StorageException.Kind.LIMIT,
                "too many processes: " + MAX_PROCESSES + " already have " + file.name() + " open for writing");
    }

    /** The number of this process's slot. */
    public int own() {
        return own;
    }

    /** For whoever has just taken a lock that a process with no locks may think it still holds. */
    public void evictDead() {
        for (int slot = 0; slot < memory.get(USED); slot++) {
            if (memory.get(at(slot, TOKEN)) != 0) {
                isAlive(slot);
            }
        }
    }

    /** Called after taking the system's lock on WRITER. */
    public void beginWriting() {
        if (memory.get(WRITER) != 0) {
            evictDead();
        }
        memory.put(WRITER, own + 1);
    }

    public void endWriting() {
        memory.put(WRITER, 0);
    }

    /** Announces a pair. The caller then looks at the header again: a checkpoint may have begun just before. */
    public void announce(long last, long first) {
        memory.put(at(own, FIRST), first);
        memory.put(at(own, LAST), last);
    }

    public void withdraw() {
        memory.put(at(own, LAST), 0);
        // This is a transaction's last access, so no fault may be left for the caller's own code to meet.
        memory.isLost();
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

    /** False shows a read-only client with a snapshot that ends there that its mark was moved: its lock was dropped. */
    public boolean isMarked(long last) {
        for (int mark = 0; mark < MARK_COUNT; mark++) {
            if (markValue(mark, LAST) <= last) {
                return true;
            }
        }
        return false;
    }

    /**
     * Lowers the newest pair, which the caller has just read, to the oldest in use, and moves free marks up to it. The
     * caller holds CHECKPOINTER.
     */
    public Bounds oldest(long newestLast, long newestFirst) {
        VarHandle.fullFence();
        long last = newestLast;
        long first = newestFirst;
        for (int slot = 0; slot < memory.get(USED); slot++) {
            long slotLast = memory.get(at(slot, LAST));
            long slotFirst = memory.get(at(slot, FIRST));
            if (slotLast != 0 && (slotLast < last || slotFirst < first) && isAlive(slot)) {
                last = Math.min(last, slotLast);
                first = Math.min(first, slotFirst);
            }
        }
        for (int mark = 0; mark < MARK_COUNT; mark++) {
            try (RangeLock lock = file.tryLock(Locks.MARKS + mark, 1, false)) {
                if (lock != null) {
                    memory.put(MARKS + 16 * mark + LAST, newestLast);
                    memory.put(MARKS + 16 * mark + FIRST, newestFirst);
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
        if (memory.get(USED) != 1) {
            return false;
        }
        memory.put(LONE_WRITER, 1);
        VarHandle.fullFence();
        if (memory.get(USED) == 1) {
            return true;
        }
        endWritingAlone();
        return false;
    }

    public void endWritingAlone() {
        memory.put(LONE_WRITER, 0);
    }

    /** For the holder of the system's lock: whether a transaction from {@link #tryWriteAlone} is still going on. */
    public boolean hasLoneWriter() {
        VarHandle.fullFence();
        boolean marked = memory.get(LONE_WRITER) != 0;
        return marked && isAlive(0);
    }

    /** Joins the queue for WRITER with a clock reading, or leaves it with 0. */
    public void setWaiting(long sinceMicros) {
        memory.put(at(own, WAITING), sinceMicros);
        VarHandle.fullFence();
    }

    /**
     * Whether another process has been waiting for WRITER since before {@code sinceMicros}. This only makes the queue
     * fair; the lock itself keeps writers apart.
     */
    public boolean hasEarlierWaiter(long sinceMicros) {
        for (int slot = 0; slot < memory.get(USED); slot++) {
            long since = memory.get(at(slot, WAITING));
            if (slot != own && since != 0 && since < sinceMicros && isAlive(slot)) {
                return true;
            }
        }
        return false;
    }

    /** Takes a process that does not use its turn, a stopped one for instance, out of the queue. */
    public void dropEarlierWaiters(long sinceMicros) {
        for (int slot = 0; slot < memory.get(USED); slot++) {
            if (slot != own && memory.get(at(slot, WAITING)) < sinceMicros) {
                memory.put(at(slot, WAITING), 0);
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
        memory.put(at(slot, TOKEN), 0);
        memory.put(at(slot, LAST), 0);
        memory.put(at(slot, WAITING), 0);
        if (slot == 0) {
            endWritingAlone();
        }
    }

    private long markValue(int mark, int field) {
        return memory.get(MARKS + 16 * mark + field);
    }

    private static int at(int slot, int field) {
        return SLOTS + 32 * slot + field;
    }
}
