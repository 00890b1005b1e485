package dev.gemel.pager.txn;

import dev.gemel.pager.shm.SharedMemory;
import dev.gemel.pager.shm.ShmHeader;
import dev.gemel.pager.wal.Frame;
import dev.gemel.pager.wal.LogFile;
import dev.gemel.pager.wal.Regions;
import org.jspecify.annotations.Nullable;

/** One committed state: the database file, overlaid with the log's frames from {@code firstRead} to {@code end}. */
final class Snapshot {
    private static final int REPLAY_BATCH_FRAMES = 32;

    final LogFile log;
    final SharedMemory shm;
    final ShmHeader header;
    final long end;
    final long firstRecover;
    private final long firstRead;

    /** Transactions on this snapshot. Guarded by the client's lock. */
    int pins;

    volatile byte @Nullable [] rootPage;

    /** The caller has already announced itself as a reader, so nothing read here can be reused under it. */
    Snapshot(LogFile log, SharedMemory shm, @Nullable ShmHeader known) {
        this.log = log;
        this.shm = shm;
        this.firstRecover = shm.firstRecover();
        this.firstRead = shm.firstRead();
        this.header = known != null ? known : shm.readHeader();
        this.end = header.end();
    }

    boolean isNewest() {
        return shm.endHint() == end && shm.firstRecover() == firstRecover;
    }

    /** The position of the page's frame, or -1 if the database file has it. */
    long frameOf(int page) {
        return shm.findFrame(page, header.regions(), firstRead);
    }

    boolean hasChangedSince(int page, long position) {
        return shm.findFrame(page, header.regions(), position) >= 0;
    }

    void readFrame(long position, byte[] into) {
        log.readFrames(position, header.regions().slotOf(position), into, 0, 1);
    }

    void replay(long from, int pageBytes, LogicalReader reader) {
        Regions regions = header.regions();
        byte[] batch = new byte[0];
        long position = shm.index().nextLogical(regions, Math.max(from, firstRecover), end);
        while (position < end) {
            long limit = Math.min(regions.endOfRun(position), position + REPLAY_BATCH_FRAMES);
            int run = 1;
            while (position + run < limit && shm.index().entryAt(regions.slotOf(position + run)) < 0) {
                run++;
            }
            if (batch.length < run * pageBytes) {
                batch = new byte[run * pageBytes];
            }
            log.readFrames(position, regions.slotOf(position), batch, 0, run);
            for (int i = 0; i < run; i++) {
                int frameEnd = (i + 1) * pageBytes;
                if (Frame.type(batch, frameEnd) == Frame.SCHEDULE) {
                    reader.schedule(position + i, batch, i * pageBytes, Frame.argument(batch, frameEnd));
                } else {
                    reader.logical(position + i, batch, i * pageBytes, Frame.argument(batch, frameEnd));
                }
            }
            position = shm.index().nextLogical(regions, position + run, end);
        }
    }
}
