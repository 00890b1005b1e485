package dev.gemel.pager.shm;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.RangeLock;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.page.RootPage;
import dev.gemel.pager.wal.Regions;
import dev.gemel.pager.wal.WalHeader;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The start of the shm file. Each field is an aligned word that one lock's holder writes and anyone reads.
 *
 * <pre>
 *    0  two copies of the {@link ShmHeader}, 128 bytes each   WRITER
 *  256  the layout's version                                  recovery
 *  264  firstRead: first frame not yet in the database file   CHECKPOINTER
 *  272  firstRecover: where the durable log header points     CHECKPOINTER
 *  280  checkpointed: firstRead as that header has it         CHECKPOINTER
 *  288  reusable: slots of earlier frames may be overwritten  CHECKPOINTER
 *  320  synced: earlier frames are durable; may lag           anyone
 *  328  how often the index was repaired                      WRITER
 *  336  the token of read-only clients (see {@link SharedWords})  recovery
 *  344  the identities of the database file and of the log    recovery
 *  384  the {@link Flag}s
 *  448  the root's {@link Landmark}; the newest page's          CHECKPOINTER
 *  472  a length that the database file has at least          CHECKPOINTER, WRITER
 *  512  {@link ReaderSlots}
 * 1024  {@link SharedCounters}
 * </pre>
 */
public final class SharedMemory {
    static final int HEADER_BYTES = 8192;
    private static final long LAYOUT = 1;
    private static final int MAX_HEADER_READS = 1_000_000;

    private static final int SECOND_COPY = 128;
    private static final int LAYOUT_AT = 256;
    private static final int FIRST_READ = 264;
    private static final int FIRST_RECOVER = 272;
    private static final int CHECKPOINTED = 280;
    private static final int REUSABLE = 288;
    private static final int SYNCED = 320;
    private static final int REPAIRS = 328;
    private static final int TOKEN = 336;
    private static final int DATABASE_IDENTITY = 344;
    private static final int LOG_IDENTITY = 352;
    private static final int FLAGS = 384;
    private static final int ROOT_POSITION = 448;
    private static final int LANDMARK_PAGE = 456;
    private static final int LANDMARK_POSITION = 464;
    private static final int DATABASE_BYTES = 472;

    /** A page of the database file, and a position that its version there has at least. */
    public record Landmark(int page, long position) {}

    /** Conditions that all processes share until the next recovery. */
    public enum Flag {
        /** A writer is between its first change to the index and its last change to the header. */
        PUBLISHING,
        /** Some connection has had {@code synchronous} above OFF. */
        SYNCS_WANTED,
        /** The log's name and headers are durable. */
        LOG_PREPARED,
        /** What the log holds is in doubt, so nobody may write. */
        SYNC_FAILED,
        /** Says that {@link #SYNC_FAILED} was set for a commit that could be neither finished nor undone. */
        COMMIT_FAILED,
        /** Another program has destroyed frames that were needed. */
        LOG_LOST
    }

    private final DataFile file;
    private final SharedWords memory;
    private final FrameIndex index;
    private final ReaderSlots readers;
    private final SharedCounters counters;

    /** Guarded by WRITER. */
    private final long[] encoded = new long[ShmHeader.WORDS];

    /** The header never goes back before this, unless an earlier copy of the file is written over it. */
    private final AtomicLong seenEnd = new AtomicLong();

    private SharedMemory(DataFile file) {
        this.file = file;
        this.memory = new SharedWords(file, HEADER_BYTES, TOKEN);
        this.index = new FrameIndex(file, memory);
        this.readers = new ReaderSlots(file, memory);
        this.counters = new SharedCounters(file, memory);
    }

    /** Takes over a file that no process is using. The index needs no clearing: writers clear it as they enter it. */
    public static SharedMemory create(DataFile file) {
        // Real bytes, so that a full disk is reported here and not as a fault in the mapping.
        byte[] zeroes = new byte[HEADER_BYTES];
        file.write(0, zeroes, 0, HEADER_BYTES);
        SharedMemory shm = new SharedMemory(file);
        shm.memory.clear();
        shm.memory.placeToken(TOKEN, newToken());
        return shm;
    }

    static long newToken() {
        return (new SplittableRandom().nextLong() ^ System.nanoTime()) | 1;
    }

    /** What the last users left in a file that no process is using, or null if that cannot be read. */
    public static @Nullable SharedMemory leftIn(DataFile file) {
        SharedMemory old = file.size() < HEADER_BYTES ? null : new SharedMemory(file);
        return old != null && old.get(LAYOUT_AT) == LAYOUT ? old : null;
    }

    /** Joins a live database. */
    public static SharedMemory join(DataFile file) {
        SharedMemory shm = leftIn(file);
        if (shm == null) {
            throw new StorageException(
                    StorageException.Kind.CANNOT_OPEN,
                    "unable to open database file: " + file.name()
                            + " is damaged or in use by another version of Gemel; close the other processes");
        }
        return shm;
    }

    /** Sets up an empty log that starts where {@code header} says. */
    public ShmHeader start(WalHeader header) {
        ShmHeader empty = new ShmHeader(Regions.empty(header.recover(), header.recoverSlot()), header.chain(), -1, 0);
        writeHeader(empty);
        setFirstRead(header.checkpointed());
        setRecovery(header.recover(), header.checkpointed());
        setReusable(header.recover());
        noteSynced(header.checkpointed());
        put(LAYOUT_AT, LAYOUT);
        return empty;
    }

    public DataFile file() {
        return file;
    }

    /** Whether this process can no longer use the file. Loads then throw, and stores do nothing. */
    public boolean isLost() {
        return memory.isLost();
    }

    /** The lock that lets one process at a time run flushes and merges, or null if it is taken. */
    public @Nullable RangeLock tryLockMerger() {
        RangeLock lock = file.tryLock(Locks.MERGER, 1, false);
        if (lock != null) {
            try {
                readers.evictDead();
            } catch (RuntimeException | Error e) {
                lock.close();
                throw e;
            }
        }
        return lock;
    }

    public void noteFiles(DataFile database, DataFile log) {
        put(DATABASE_IDENTITY, database.identity());
        put(LOG_IDENTITY, log.identity());
    }

    /** False if either is known to be another file than the connected processes have open. */
    public boolean isFor(DataFile database, DataFile log) {
        return matches(DATABASE_IDENTITY, database) && matches(LOG_IDENTITY, log);
    }

    private boolean matches(int at, DataFile other) {
        return get(at) == 0 || other.identity() == 0 || get(at) == other.identity();
    }

    public Landmark rootLandmark() {
        return new Landmark(RootPage.NUMBER, get(ROOT_POSITION));
    }

    public void setRootLandmark(long position) {
        put(ROOT_POSITION, position);
    }

    public long newestLandmarkPosition() {
        return get(LANDMARK_POSITION);
    }

    /** The position is read first and written last, so it is never too high for the page. */
    public Landmark newestLandmark() {
        long position = get(LANDMARK_POSITION);
        return new Landmark(Math.max(RootPage.NUMBER, (int) get(LANDMARK_PAGE)), position);
    }

    public void setNewestLandmark(Landmark landmark) {
        put(LANDMARK_PAGE, landmark.page());
        put(LANDMARK_POSITION, landmark.position());
    }

    public long databaseBytes() {
        return get(DATABASE_BYTES);
    }

    public void setDatabaseBytes(long bytes) {
        put(DATABASE_BYTES, bytes);
    }

    public FrameIndex index() {
        return index;
    }

    public SharedCounters counters() {
        return counters;
    }

    public ReaderSlots readers() {
        return readers;
    }

    /** The newest commit's end, or the end of one that is being published. */
    public long endHint() {
        return get(0);
    }

    /** One copy is always whole, since they are written in turn. */
    @CompiledAlone
    public ShmHeader readHeader() {
        long seen = seenEnd.getAcquire();
        for (int attempt = 0; attempt < MAX_HEADER_READS; attempt++) {
            ShmHeader header = ShmHeader.read(memory, (attempt & 1) * SECOND_COPY);
            if (header != null) {
                if (header.end() < seen) {
                    throw memory.lose();
                }
                if (header.end() > seen) {
                    seenEnd.setRelease(header.end());
                }
                return header;
            }
            Thread.onSpinWait();
        }
        throw StorageException.corrupt(file.name(), "both copies of the header are damaged");
    }

    private void writeHeader(ShmHeader header) {
        header.encode(encoded);
        memory.putAll(0, encoded);
        memory.putAll(SECOND_COPY, encoded);
    }

    /** Indexes the frames between two commits, given their {@link FrameIndex#entryFor entries}, then shows them. */
    public void publish(ShmHeader before, ShmHeader after, int[] entries) {
        set(Flag.PUBLISHING, true);
        index.add(after.regions(), before.end(), before.lastSlot(), entries);
        writeHeader(after);
        set(Flag.PUBLISHING, false);
        if (memory.isLost()) {
            throw memory.lose();
        }
        seenEnd.setRelease(after.end());
    }

    /** Undoes what a writer left half done when it was killed. The caller holds WRITER. */
    public void repair() {
        if (is(Flag.PUBLISHING)) {
            ShmHeader header = readHeader();
            header.encode(encoded);
            if (ShmHeader.read(memory, 0) == null) {
                memory.putAll(0, encoded);
            }
            memory.putAll(SECOND_COPY, encoded);
            index.removeAfter(header.lastSlot(), header.regions().lap());
            put(REPAIRS, get(REPAIRS) + 1);
            set(Flag.PUBLISHING, false);
        }
    }

    /** The position of the newest frame of {@code page} in {@code [from, regions.end())}, or -1. */
    public long findFrame(int page, Regions regions, long from) {
        if (from >= regions.end()) {
            return -1;
        }
        while (true) {
            // A search that was among a killed writer's entries when they were reused may have gone astray.
            long repairs = get(REPAIRS);
            long position = index.find(page, regions, from);
            if (get(REPAIRS) == repairs) {
                return position;
            }
        }
    }

    public long firstRead() {
        return get(FIRST_READ);
    }

    public void setFirstRead(long position) {
        put(FIRST_READ, position);
    }

    public long firstRecover() {
        return get(FIRST_RECOVER);
    }

    public long checkpointed() {
        return get(CHECKPOINTED);
    }

    public void setRecovery(long firstRecover, long checkpointed) {
        put(FIRST_RECOVER, firstRecover);
        put(CHECKPOINTED, checkpointed);
    }

    public long reusable() {
        return get(REUSABLE);
    }

    public void setReusable(long position) {
        put(REUSABLE, position);
    }

    public long synced() {
        return get(SYNCED);
    }

    public void noteSynced(long end) {
        put(SYNCED, Math.max(end, synced()));
    }

    public boolean is(Flag flag) {
        return get(FLAGS + 8 * flag.ordinal()) != 0;
    }

    public void set(Flag flag, boolean value) {
        put(FLAGS + 8 * flag.ordinal(), value ? 1 : 0);
    }

    private long get(int at) {
        return memory.get(at);
    }

    private void put(int at, long value) {
        memory.put(at, value);
    }
}
