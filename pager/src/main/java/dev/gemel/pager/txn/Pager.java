package dev.gemel.pager.txn;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.Synchronous;
import dev.gemel.pager.background.BackgroundFailures;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.DiskFileSystem;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.io.MemoryFileSystem;
import dev.gemel.pager.io.RangeLock;
import dev.gemel.pager.page.DatabaseFile;
import dev.gemel.pager.page.Extent;
import dev.gemel.pager.page.ExtentIo;
import dev.gemel.pager.shm.SharedCounters;
import dev.gemel.pager.shm.SharedMemory;
import dev.gemel.pager.wal.Regions;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One connection to a database: its settings and its {@link Transaction}. One thread uses it at a time. */
public final class Pager implements AutoCloseable {
    /** Logical frames may hold the log back by this many checkpoints before a flush is wanted. */
    private static final int CHECKPOINTS_BEFORE_FLUSH = 4;

    private static final long TEMPORARY_HEAP_BYTES = 4 << 20;
    private static final FileSystem MEMORY = MemoryFileSystem.overflowingTo(DiskFileSystem.INSTANCE, Long.MAX_VALUE);
    private static final AtomicLong PRIVATE_NAMES = new AtomicLong();

    private final Database database;
    private final Transaction transaction;
    private boolean counted;
    private boolean holdsNumbers;
    private boolean background;
    private long busyTimeoutMillis;

    Pager(Database database, long busyTimeoutMillis) {
        this.database = database;
        this.busyTimeoutMillis = busyTimeoutMillis;
        this.transaction = new Transaction(database.client, database.files);
        transaction.background = database.background;
    }

    /** Opens a database, and creates it if it is missing or empty. */
    public static Pager open(String path, PagerOptions options, Attachment.Factory attachment) {
        Pager pager = new Pager(Database.acquire(path, options, attachment), options.busyTimeoutMillis);
        pager.counted = true;
        pager.transaction.readOnly = options.readOnly;
        pager.setSynchronous(options.synchronous);
        pager.setBackground(options.background && !options.readOnly);
        return pager;
    }

    /** A database on the heap, shared in this JVM if it has a name. It goes with its last connection. */
    public static Pager openMemory(@Nullable String name, PagerOptions options, Attachment.Factory attachment) {
        String path = name != null ? "mem:" + name : ":memory:" + PRIVATE_NAMES.incrementAndGet();
        return open(path, options.ephemeralOn(MEMORY), attachment);
    }

    /** A private database that starts on the heap and moves to temporary files as it grows. */
    public static Pager openTemporary(PagerOptions options, Attachment.Factory attachment) {
        FileSystem files = MemoryFileSystem.overflowingTo(options.files, TEMPORARY_HEAP_BYTES);
        Pager pager = open("the temporary database", options.ephemeralOn(files), attachment);
        pager.setCacheBytes(TEMPORARY_HEAP_BYTES);
        return pager;
    }

    /**
     * Another handle on the same database, with a transaction of its own, whose commits wait for no sync. It does not
     * count as a connection, so it is valid only while one is open or the attachment is being called.
     */
    public Pager sibling() {
        return new Pager(database, busyTimeoutMillis);
    }

    public Transaction transaction() {
        return transaction;
    }

    public Attachment attachment() {
        return database.attachment();
    }

    public String name() {
        return file().file().name();
    }

    public FileSystem files() {
        return database.files;
    }

    /** Whether this process may write to the database, whatever this connection may do. */
    public boolean isProcessWritable() {
        return database.client instanceof ReadWriteClient;
    }

    /** Call it outside a write transaction. A database that this JVM opened read-only cannot be made writable. */
    public void setReadOnly(boolean value) {
        transaction.readOnly = value;
    }

    public void setSynchronous(Synchronous value) {
        transaction.synchronous = value;
        if (database.client instanceof ReadWriteClient writer && !transaction.readOnly) {
            writer.require(value);
        }
    }

    /** Background work goes on while any of the JVM's connections has this on. */
    public void setBackground(boolean value) {
        if (value != background && database.background != null) {
            database.background.countConnection(value);
        }
        background = value;
    }

    public boolean isBackgroundRunning() {
        return database.background != null && database.background.isEnabled();
    }

    /** The wait of {@link #checkpoint()}. */
    public void setBusyTimeoutMillis(long value) {
        busyTimeoutMillis = value;
    }

    /** Sizes the cache that the JVM's connections share. A transaction keeps up to half as much again in memory. */
    public void setCacheBytes(long bytes) {
        transaction.snapshots.setCacheBytes(bytes);
    }

    /** Has the background call {@link Attachment#step}. */
    public void requestWork() {
        if (database.background != null) {
            database.background.requestWork();
        }
    }

    public BackgroundFailures backgroundFailures() {
        return database.failures;
    }

    /**
     * Whether logical frames should be flushed: they have kept much of the log from being reused, or the log was deleted
     * or renamed, so that a kill would lose them. It takes system calls.
     */
    public boolean wantsFlush() {
        return database.client instanceof ReadWriteClient writer
                && (writer.shm.checkpointed() - writer.shm.firstRecover()
                                >= (long) CHECKPOINTS_BEFORE_FLUSH * writer.checkpointer.dueFrames
                        || writer.live.isLogStranded());
    }

    /** Whether someone is waiting to write, so that maintenance should commit soon. */
    public boolean isWriterWanted() {
        return writer().writerLock.isWanted();
    }

    /** The lock that lets one process at a time run flushes and merges, or null if it is taken. */
    public @Nullable RangeLock tryLockMerger() {
        return writer().shm.tryLockMerger();
    }

    /**
     * Checkpoints as far as readers allow, this connection's included, and gives back the free end of the file.
     * Returns whether every commit is now in the database file.
     */
    public boolean checkpoint() {
        return writer().checkpointAndShrink(busyTimeoutMillis);
    }

    /** In a read-only process, the log as of the last transaction. */
    public LogStatus logStatus() {
        Snapshot newest = transaction.snapshots.newest();
        SharedMemory shm = newest.shm;
        long reusable = shm.reusable();
        long checkpointed = shm.checkpointed();
        long firstRecover = shm.firstRecover();
        Regions regions = shm.readHeader().regions().releasing(reusable);
        return LogStatus.of(
                regions, checkpointed, firstRecover, newest.log.file().size());
    }

    /** See {@link SharedCounters#nextForWriter}. */
    public long nextNumberForWriter(long key, long floor) {
        return writer().shm.counters().nextForWriter(key, floor);
    }

    /** A number for a transaction that is not the writer. It is spoken for until {@link #releaseNumbers}. */
    public long holdNextNumber(long key, long floor) {
        long number = writer().shm.counters().nextForHolder(key, floor, !holdsNumbers);
        holdsNumbers = true;
        return number;
    }

    public void releaseNumbers() {
        if (holdsNumbers) {
            holdsNumbers = false;
            writer().shm.counters().release();
        }
    }

    public DataFile temporaryFile() {
        return database.files.temporary();
    }

    public ExtentIo extents() {
        DatabaseFile file = file();
        return new ExtentIo() {
            @Override
            public int pageBytes() {
                return file.header().pageBytes();
            }

            @Override
            public int blockPages() {
                return file.header().blockPages();
            }

            @Override
            public String name() {
                return file.file().name();
            }

            @Override
            public void read(Extent extent, long offsetInExtent, byte[] into, int offset, int length) {
                file.read(extent, offsetInExtent, into, offset, length);
            }

            @Override
            public void write(Extent extent, long offsetInExtent, byte[] from, int offset, int length) {
                writer().syncs.prepareLog();
                file.write(extent, offsetInExtent, from, offset, length);
            }

            @Override
            public void sync() {
                writer().syncs.sync(file.file());
            }
        };
    }

    private DatabaseFile file() {
        return transaction.snapshots.database;
    }

    private ReadWriteClient writer() {
        if (database.client instanceof ReadWriteClient writer) {
            return writer;
        }
        throw new StorageException(Kind.READ_ONLY, "attempt to write a readonly database");
    }

    /** Rolls back. The last connection of the last process flushes, checkpoints and deletes the log. */
    @Override
    public void close() {
        try {
            transaction.close();
        } finally {
            setBackground(false);
            if (counted) {
                counted = false;
                database.release();
            }
        }
    }
}
