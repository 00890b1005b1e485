package dev.gemel.pager.wal;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.page.DatabaseFile;
import dev.gemel.pager.page.RootPage;
import dev.gemel.pager.shm.FrameIndex;
import dev.gemel.pager.shm.SharedMemory;
import dev.gemel.pager.shm.SharedMemory.Landmark;
import dev.gemel.pager.shm.ShmHeader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Copies page frames into the database file and moves the log's start. The caller holds the CHECKPOINTER lock. */
public final class Checkpoint {
    private static final int BATCH_BYTES = 1 << 18;

    private final LogFile log;
    private final DatabaseFile database;
    private final SharedMemory shm;
    private final Syncs syncs;

    public Checkpoint(LogFile log, DatabaseFile database, SharedMemory shm, Syncs syncs) {
        this.log = log;
        this.database = database;
        this.shm = shm;
        this.syncs = syncs;
    }

    /**
     * Checkpoints the frames before {@code target}, the end of a commit that no reader's snapshot is older than. Each
     * step may begin only when the one before it is durable.
     */
    public void run(ShmHeader newest, long target) {
        syncs.syncLogThrough(newest.end());
        Landmark copied = copyPages(newest.regions(), shm.firstRead(), target);
        syncs.sync(database.file());
        shm.setFirstRead(target);

        WalHeader old = LogFile.newestHeader(log.file());
        if (old == null) {
            throw StorageException.corrupt(log.file().name(), "both headers are damaged");
        }
        byte[] page = new byte[log.pageBytes()];
        database.readPage(RootPage.NUMBER, page);
        noteLandmarks(Frame.position(page, page.length), copied, target);
        Regions regions = newest.regions();
        long neededFrom = Math.max(old.recover(), RootPage.logicalStart(page));
        long recover = shm.index().nextLogical(regions, Math.min(neededFrom, target), target);
        int chain = old.chain();
        if (recover > old.recover()) {
            log.readFrames(recover - 1, regions.slotOf(recover - 1), page, 0, 1);
            chain = Frame.chain(page, page.length);
        }
        WalHeader next = old.next(recover, regions.slotOf(recover), chain, target);
        log.writeHeader(next);
        syncs.sync(log.file());
        shm.setRecovery(recover, target);
        log.writeHeader(next.twin());
    }

    private void noteLandmarks(long rootPosition, @Nullable Landmark copied, long target) {
        // A later root is from a checkpoint that did not finish, and an earlier version may yet be copied over it.
        if (rootPosition < target) {
            shm.setRootLandmark(rootPosition);
        }
        if (copied != null) {
            shm.setNewestLandmark(copied);
        }
        shm.setDatabaseBytes(database.file().size());
    }

    /**
     * Copies the newest version of each page once, in page order, joining neighbours into single calls. Returns the
     * newest of them all.
     */
    private @Nullable Landmark copyPages(Regions regions, long from, long to) {
        long[] frames = newestFrames(regions, from, to);
        int pageBytes = log.pageBytes();
        int capacity = Math.max(1, Math.min(frames.length, BATCH_BYTES / pageBytes));
        byte[] batch = new byte[capacity * pageBytes];
        for (int first = 0; first < frames.length; ) {
            int firstPage = pageOf(frames[first]);
            int pages = 1;
            while (pages < capacity
                    && first + pages < frames.length
                    && pageOf(frames[first + pages]) == firstPage + pages) {
                pages++;
            }
            for (int i = 0; i < pages; ) {
                long position = from + (int) frames[first + i];
                int run = 1;
                while (i + run < pages
                        && from + (int) frames[first + i + run] == position + run
                        && position + run < regions.endOfRun(position)) {
                    run++;
                }
                readCommitted(position, regions.slotOf(position), batch, i * pageBytes, run);
                i += run;
            }
            database.writePages(firstPage, batch, pages);
            first += pages;
        }
        long newest = -1;
        for (long frame : frames) {
            newest = (int) frame > (int) newest ? frame : newest;
        }
        return newest < 0 ? null : new Landmark(pageOf(newest), from + (int) newest);
    }

    /** Recovery would stop at a damaged frame, so no commit may be added behind one. */
    private void readCommitted(long position, int slot, byte[] into, int offset, int count) {
        try {
            log.readFrames(position, slot, into, offset, count);
        } catch (StorageException e) {
            if (e.kind() == StorageException.Kind.CORRUPT) {
                shm.set(SharedMemory.Flag.LOG_LOST, true);
            }
            throw e;
        }
    }

    /** Each result is a page number in the high half and the frame's distance from {@code from} in the low half. */
    private long[] newestFrames(Regions regions, long from, long to) {
        FrameIndex index = shm.index();
        long[] frames = new long[(int) (to - from)];
        int count = 0;
        for (int i = 0; i < frames.length; i++) {
            int entry = index.entryAt(regions.slotOf(from + i));
            if (entry > 0) {
                frames[count++] = (long) entry << 32 | i;
            }
        }
        Arrays.sort(frames, 0, count);
        int kept = 0;
        for (int i = 0; i < count; i++) {
            if (i + 1 == count || pageOf(frames[i + 1]) != pageOf(frames[i])) {
                frames[kept++] = frames[i];
            }
        }
        return Arrays.copyOf(frames, kept);
    }

    private static int pageOf(long frame) {
        return (int) (frame >>> 32);
    }
}
