package dev.gemel.pager.shm;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.RangeLock;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * The bytes that are locked. They lie far past any data, since Windows enforces locks. Long-lived locks are on the shm
 * file: when the application opens and closes the database file, to copy it, the process loses its locks on that file.
 */
public final class Locks {
    private static final long BASE = 1L << 50;

    /** On the database file. Serializes connecting and disconnecting; shared by read-only clients. */
    public static final long DMS1 = BASE;

    /** On the database file. Shared while reading a halted database, exclusive during a checkpoint. */
    public static final long HALTED_READER = BASE + 1;

    /** On the database file. Shared by read-write clients, which shows up a second name for a live database. */
    public static final long IN_USE = BASE + 2;

    /**
     * On the database file, one byte for each slot. Held alone by the slot's process, which shows up a second name to a
     * read-only client too: it can take only shared locks.
     */
    public static final long NAMED = BASE + 16;

    /** Shared by each connected read-only process. */
    public static final long DMS2_READ_ONLY = BASE;

    /** Shared by each connected read-write process. */
    public static final long DMS2_READ_WRITE = BASE + 1;

    public static final long WRITER = BASE + 2;
    public static final long CHECKPOINTER = BASE + 3;

    /** Held from starting a flush or merge until its result is linked. */
    public static final long MERGER = BASE + 4;

    /** Held while the {@link SharedCounters} change. */
    static final long COUNTERS = BASE + 5;

    /** The first of the fallback marks that read-only clients share. */
    static final long MARKS = BASE + 8;

    /** The first DMS3 byte. A read-write process holds one, and with it the READER slot of that number. */
    static final long DMS3 = BASE + 16;

    private static final long FIRST_PAUSE_NANOS = 20_000;
    private static final long LONGEST_PAUSE_NANOS = 2_000_000;

    private Locks() {}

    /** Whether an exclusive lock on that byte could be had just now. */
    public static boolean isFree(DataFile file, long position) {
        try (RangeLock lock = file.tryLock(position, 1, false)) {
            return lock != null;
        }
    }

    /** Polls, since a blocking lock can fail with a false deadlock. An interrupt does not end the wait. */
    public static RangeLock await(DataFile file, long position, boolean shared, long timeoutMillis, String holder) {
        long start = System.nanoTime();
        boolean interrupted = false;
        try {
            for (int attempt = 0; ; attempt++) {
                RangeLock lock = file.tryLock(position, 1, shared);
                if (lock != null) {
                    return lock;
                }
                if (System.nanoTime() - start > TimeUnit.MILLISECONDS.toNanos(timeoutMillis)) {
                    throw busy(file.name(), holder, timeoutMillis);
                }
                interrupted |= Thread.interrupted();
                pause(attempt);
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    public static void pause(int attempt) {
        LockSupport.parkNanos(Math.min(LONGEST_PAUSE_NANOS, FIRST_PAUSE_NANOS * (1L + attempt)));
    }

    public static StorageException busy(String file, String holder, long timeoutMillis) {
        return new StorageException(
                Kind.BUSY, "database is locked: " + file + ": waited " + timeoutMillis + " ms for " + holder);
    }
}
