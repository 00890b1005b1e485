package dev.gemel.pager.wal;

import dev.gemel.pager.io.Zeroes;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.shm.FrameIndex;
import dev.gemel.pager.shm.SharedMemory;
import dev.gemel.pager.shm.ShmHeader;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The frames of the open write transaction. Nobody else learns of them before {@link #publish}. Guarded by the WRITER
 * lock.
 *
 * <p>A frame can be replaced in place, so that a page spilled many times takes one slot. That breaks the chain from
 * there on, and the commit mends it.
 */
public final class LogAppender {
    private static final int MAX_BUFFER_BYTES = 1 << 18;
    private static final int INITIAL_FRAMES = 256;
    private static final int UNBROKEN = Integer.MAX_VALUE;

    private final LogFile log;
    private final SharedMemory shm;
    private final int pageBytes;
    private final int minWrapFrames;
    private final int keptSlots;
    private final SplittableRandom salts = new SplittableRandom();

    // All that an idle database keeps. Larger arrays last for one transaction, or until they are collected.
    private final int[] smallEntries = new int[INITIAL_FRAMES];
    private final int[] smallCrcs = new int[INITIAL_FRAMES];
    private final byte[] smallBuffer;
    private WeakReference<byte[]> largeBuffer = new WeakReference<>(null);

    private ShmHeader base;
    private Regions regions;
    private int salt;
    private long synced;
    private int shortenedInLap = -1;

    // By index, which is the position minus base.end().
    private int count;
    private int[] entries = smallEntries;
    private int[] crcs = smallCrcs;
    private int chain;
    private int brokenFrom = UNBROKEN;

    // The last frames, in consecutive slots. The very last is sealed only once it is known whether it commits.
    private byte[] buffer;
    private int buffered;
    private boolean lastIsOpen;
    private boolean marking;

    /** The log wraps no sooner than {@code minWrapFrames}, and a file longer than {@code keptSlots} is shortened. */
    public LogAppender(LogFile log, SharedMemory shm, int minWrapFrames, int keptSlots) {
        this.log = log;
        this.shm = shm;
        this.pageBytes = log.pageBytes();
        this.minWrapFrames = Math.max(2, minWrapFrames);
        this.keptSlots = keptSlots;
        this.smallBuffer = new byte[4 * pageBytes];
        this.buffer = smallBuffer;
        this.base = shm.readHeader();
        this.regions = base.regions();
    }

    public void begin(ShmHeader newest) {
        base = newest;
        regions = newest.regions().releasing(shm.reusable());
        salt = salts.nextInt();
        synced = Math.min(shm.synced(), newest.end());
        chain = newest.chain();
        forgetFrames();
        if (regions.lap() != shortenedInLap && regions.state() <= 2) {
            shortenedInLap = regions.lap();
            shorten();
        }
    }

    /** Gives back what a huge transaction or a slow reader made the file grow by. Nothing lies past C here. */
    private void shorten() {
        log.keepSlots(Math.max(keptSlots, regions.slotOf(base.end())));
    }

    public int frameCount() {
        return count;
    }

    public long positionOf(int index) {
        return base.end() + index;
    }

    /** Appends a frame and returns its index. The bytes after the payload are zeroes. */
    @CompiledAlone
    public int append(byte type, int argument, byte[] payload, int offset, int length) {
        sealLast(false);
        int target = regions.pointerTarget(positionOf(count), minWrapFrames);
        if (target != Regions.NO_POINTER) {
            open(Frame.POINTER, target, payload, 0, 0);
            flush();
            regions = regions.following(positionOf(count - 1), target);
        }
        open(type, argument, payload, offset, length);
        return count - 1;
    }

    /** Appends to the logical stream, first filling the last frame if it is a logical one. */
    public void appendLogical(byte[] bytes, int offset, int length) {
        int capacity = pageBytes - Frame.TRAILER_BYTES;
        int done = 0;
        int end = buffered * pageBytes;
        if (lastIsOpen && Frame.type(buffer, end) == Frame.LOGICAL) {
            int used = Frame.argument(buffer, end);
            done = Math.min(length, capacity - used);
            System.arraycopy(bytes, offset, buffer, end - pageBytes + used, done);
            Frame.describe(buffer, end, Frame.LOGICAL, used + done, false);
        }
        for (; done < length; done += capacity) {
            int part = Math.min(capacity, length - done);
            append(Frame.LOGICAL, part, bytes, offset + done, part);
        }
    }

    private void open(byte type, int argument, byte[] payload, int offset, int length) {
        if (buffered * pageBytes == buffer.length) {
            if (buffer.length < MAX_BUFFER_BYTES) {
                growBuffer();
            } else {
                flush();
            }
        }
        if (count == entries.length) {
            crcs = Arrays.copyOf(crcs, 2 * count);
            entries = Arrays.copyOf(entries, 2 * count);
        }
        fill(buffered++ * pageBytes, type, argument, payload, offset, length);
        entries[count++] = FrameIndex.entryFor(type, argument);
        lastIsOpen = true;
    }

    private void growBuffer() {
        byte[] larger = largeBuffer.get();
        if (larger == null || larger.length <= buffer.length) {
            larger = new byte[2 * buffer.length];
            largeBuffer = new WeakReference<>(larger);
        }
        System.arraycopy(buffer, 0, larger, 0, buffer.length);
        buffer = larger;
    }

    private void fill(int at, byte type, int argument, byte[] payload, int offset, int length) {
        System.arraycopy(payload, offset, buffer, at, length);
        Zeroes.fill(buffer, at + length, at + pageBytes - Frame.TRAILER_BYTES);
        Frame.describe(buffer, at + pageBytes, type, argument, false);
    }

    private void sealLast(boolean commit) {
        if (!lastIsOpen) {
            return;
        }
        int end = buffered * pageBytes;
        if (commit) {
            Frame.describe(buffer, end, Frame.type(buffer, end), Frame.argument(buffer, end), true);
        }
        crcs[count - 1] = Frame.seal(buffer, end, pageBytes, positionOf(count - 1), synced, salt);
        chain = Frame.nextChain(chain, crcs[count - 1]);
        Frame.setChain(buffer, end, chain);
        lastIsOpen = false;
    }

    /** Writes the buffered frames to the file. */
    @CompiledAlone
    public void flush() {
        sealLast(false);
        if (buffered > 0) {
            log.writeSlots(regions.slotOf(positionOf(count - buffered)), buffer, 0, buffered);
            buffered = 0;
        }
    }

    /** Puts another frame in the place of one that was appended. */
    public void replace(int index, byte type, int argument, byte[] payload, int length) {
        flush();
        fill(0, type, argument, payload, 0, length);
        crcs[index] = Frame.seal(buffer, pageBytes, pageBytes, positionOf(index), synced, salt);
        entries[index] = FrameIndex.entryFor(type, argument);
        brokenFrom = Math.min(brokenFrom, index);
        log.writeSlots(regions.slotOf(positionOf(index)), buffer, 0, 1);
    }

    public void read(int index, byte[] into) {
        flush();
        log.readFrames(positionOf(index), regions.slotOf(positionOf(index)), into, 0, 1);
    }

    /** Does all for a commit that can be done before its {@link #mark}, and returns the header that will publish it. */
    @CompiledAlone
    public ShmHeader prepare(boolean byUser) {
        log.guard.beforeCommit(byUser);
        if (brokenFrom != UNBROKEN) {
            mendChain();
        }
        if (!lastIsOpen) {
            append(Frame.EMPTY, 0, buffer, 0, 0);
        }
        Regions after = regions.endingAt(positionOf(count));
        // Once the commit mark is in the file, publishing must not be able to fail.
        shm.index().reserve(after, base.end());
        sealLast(true);
        return new ShmHeader(after, chain, after.slotOf(after.end() - 1), base.userCommits() + (byUser ? 1 : 0));
    }

    /** Writes the last frames. The very last is marked as a commit, so from here on recovery would find it. */
    public void mark() {
        marking = true;
        flush();
    }

    private void mendChain() {
        flush();
        Regions all = regions.endingAt(positionOf(count));
        chain = base.chain();
        for (int i = 0; i < brokenFrom; i++) {
            chain = Frame.nextChain(chain, crcs[i]);
        }
        for (int i = brokenFrom; i < count; ) {
            long position = positionOf(i);
            int run = (int) Math.min(buffer.length / pageBytes, all.endOfRun(position) - position);
            log.readFrames(position, all.slotOf(position), buffer, 0, run);
            for (int j = 1; j <= run; j++) {
                chain = Frame.nextChain(chain, crcs[i++]);
                Frame.setChain(buffer, j * pageBytes, chain);
            }
            log.writeSlots(all.slotOf(position), buffer, 0, run);
        }
        brokenFrom = UNBROKEN;
    }

    /** Makes the frames visible to every process. It allocates nothing. */
    public void publish(ShmHeader header) {
        shm.publish(base, header, entries);
        forgetFrames();
    }

    /**
     * Abandons the frames. After a failed commit the mark may be in the file, and recovery must not find it. Returns
     * whether it surely will not.
     */
    public boolean abandon(boolean commitFailed) {
        boolean unmarked = !commitFailed || !marking;
        try {
            if (!unmarked) {
                Zeroes.fill(buffer, 0, pageBytes);
                log.writeSlots(regions.slotOf(base.end()), buffer, 0, 1);
                unmarked = true;
            }
            if (count > keptSlots
                    && base.regions().state() <= 2
                    && regions.lap() == base.regions().lap()) {
                shorten();
            }
        } catch (RuntimeException | Error e) {
            // The caller is already reporting a failure, and the next transaction overwrites these frames.
        }
        forgetFrames();
        return unmarked;
    }

    private void forgetFrames() {
        count = 0;
        buffered = 0;
        lastIsOpen = false;
        marking = false;
        brokenFrom = UNBROKEN;
        entries = smallEntries;
        crcs = smallCrcs;
        buffer = smallBuffer;
    }
}
