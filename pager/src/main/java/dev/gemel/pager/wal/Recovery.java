package dev.gemel.pager.wal;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.page.DatabaseFile;
import dev.gemel.pager.shm.FrameIndex;
import dev.gemel.pager.shm.SharedMemory;
import dev.gemel.pager.shm.ShmHeader;
import java.util.Arrays;

/** Rebuilds the shared index by following the chain from the header's first frame to the last whole commit. */
public final class Recovery {
    private static final int BATCH_FRAMES = 64;

    private final LogFile log;
    private final int pageBytes;
    private byte[] batch = new byte[0];
    private int batchSlot;
    private int batchFrames;

    private Recovery(LogFile log) {
        this.log = log;
        this.pageBytes = log.pageBytes();
    }

    /** Fills {@code shm}, which must be empty, and returns the newest commit. It only reads the log. */
    public static ShmHeader run(LogFile log, WalHeader header, SharedMemory shm) {
        return new Recovery(log).follow(shm.start(header), shm);
    }

    /**
     * Publishes a commit that a killed writer left only in the log. No read-write process may be connected. Read-only
     * clients that came meanwhile have recovered that commit for themselves, so it must not be overwritten.
     */
    public static void catchUp(LogFile log, SharedMemory shm) {
        shm.repair();
        new Recovery(log).follow(shm.readHeader(), shm);
    }

    /**
     * Whether the database file has an older version of one of the last pages that were checkpointed from this log, as
     * an earlier copy of it has. It looks back from {@code checkpointed} for as long as the frames are still there.
     */
    public static boolean isAheadOf(LogFile log, WalHeader header, Regions recovered, DatabaseFile database) {
        int pageBytes = log.pageBytes();
        byte[] frame = new byte[pageBytes];
        byte[] page = new byte[pageBytes];
        long first = Math.max(header.base(), header.checkpointed() - BATCH_FRAMES);
        int laterChain = header.chain();
        int laterCrc = 0;
        for (long position = header.checkpointed() - 1; position >= first; position--) {
            long before = header.recover() - position;
            long slot = before > 0 ? header.recoverSlot() - before : recovered.slotOf(position);
            if (slot < 0
                    || log.readSlots((int) slot, frame, 0, 1) == 0
                    || Frame.position(frame, pageBytes) != position
                    || !Frame.isIntact(frame, pageBytes, pageBytes)) {
                return false;
            }
            // Before the first frame that was recovered, only the chain tells a commit's frame from an abandoned one.
            if (before > 0) {
                int chain = Frame.chain(frame, pageBytes);
                if (laterChain != (before == 1 ? chain : Frame.nextChain(chain, laterCrc))) {
                    return false;
                }
                laterChain = chain;
                laterCrc = Frame.crc(frame, pageBytes);
            }
            if (Frame.type(frame, pageBytes) == Frame.PAGE
                    && database.tryReadPage(Frame.argument(frame, pageBytes), page)
                    && Frame.position(page, pageBytes) < position) {
                return true;
            }
        }
        return false;
    }

    private ShmHeader follow(ShmHeader start, SharedMemory shm) {
        ShmHeader committed = start;
        Regions regions = start.regions().releasing(shm.reusable());
        int[] entries = new int[BATCH_FRAMES];
        int chain = start.chain();
        long position = start.end();
        for (; ; position++) {
            int slot = regions.slotOf(position);
            int end = load(slot);
            if (end == 0
                    || Frame.position(batch, end) != position
                    || !Frame.isIntact(batch, end, pageBytes)
                    || Frame.chain(batch, end) != Frame.nextChain(chain, Frame.crc(batch, end))) {
                break;
            }
            chain = Frame.chain(batch, end);
            int pending = (int) (position - committed.end());
            if (pending == entries.length) {
                entries = Arrays.copyOf(entries, 2 * pending);
            }
            entries[pending] = FrameIndex.entryFor(Frame.type(batch, end), Frame.argument(batch, end));
            regions = advance(regions, position, end);
            if (Frame.isCommit(batch, end)) {
                ShmHeader next =
                        new ShmHeader(regions.endingAt(position + 1), chain, slot, committed.userCommits() + 1);
                shm.index().reserve(next.regions(), committed.end());
                shm.publish(committed, next, entries);
                committed = next;
            }
        }
        if (committed.end() < shm.checkpointed() || wasSynced(position)) {
            throw damaged(position, "is damaged or missing, and later commits depend on it");
        }
        return committed;
    }

    private Regions advance(Regions regions, long position, int end) {
        int argument = Frame.argument(batch, end);
        boolean valid = switch (Frame.type(batch, end)) {
            case Frame.PAGE -> argument > 0;
            case Frame.POINTER -> regions.allowsPointer(position, argument);
            case Frame.LOGICAL, Frame.SCHEDULE -> argument >= 0 && argument <= pageBytes - Frame.TRAILER_BYTES;
            case Frame.EMPTY -> true;
            default -> false;
        };
        if (!valid) {
            throw damaged(position, "makes no sense");
        }
        return Frame.type(batch, end) == Frame.POINTER ? regions.following(position, argument) : regions;
    }

    /**
     * Tells damage from the torn end that a crash leaves: a later frame may testify that the frame at {@code position}
     * had been synced. It may be in any slot, since the damage may hide a pointer.
     */
    private boolean wasSynced(long position) {
        for (int slot = 0, end; (end = load(slot)) != 0; slot++) {
            if (Frame.position(batch, end) > position
                    && Frame.syncedBefore(batch, end) > position
                    && Frame.isIntact(batch, end, pageBytes)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the index in {@code batch} just past that slot's bytes, or 0 if the file ends before them. */
    private int load(int slot) {
        if (slot < batchSlot || slot >= batchSlot + batchFrames) {
            if (batch.length == 0 && LogFile.hasFrames(log.file())) {
                batch = new byte[BATCH_FRAMES * pageBytes];
            }
            batchSlot = slot;
            batchFrames = log.readSlots(slot, batch, 0, batch.length / pageBytes);
        }
        return batchFrames == 0 ? 0 : (slot - batchSlot + 1) * pageBytes;
    }

    private StorageException damaged(long position, String problem) {
        return StorageException.corrupt(log.file().name(), "frame " + position + " " + problem);
    }
}
