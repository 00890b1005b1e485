package dev.gemel.mergetree.memory;

import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The committed blind writes between two schedule frames: one in-memory tree, with a buffer for each tree in it. */
public final class Generation {
    /** What a commit's place in a buffer costs. */
    private static final int COMMIT_BYTES = 12;
    /** A commit can make a smaller array itself. */
    private static final int MIN_PREPARED_BYTES = 256 << 10;

    /** The log position of its first frame, or one before that. */
    public final long start;

    private final ConcurrentHashMap<Long, Buffer> buffers = new ConcurrentHashMap<>();
    /** By tree, arrays that the generation before made for buffers that this one has not begun. */
    private final ConcurrentHashMap<Long, byte[]> prepared;

    private final AtomicLong weight = new AtomicLong();
    private volatile long end = Long.MAX_VALUE;

    /** By tree, arrays that were made for the next generation's buffers. */
    private final ConcurrentHashMap<Long, byte[]> forNext = new ConcurrentHashMap<>();

    Generation(long start) {
        this.start = start;
        this.prepared = new ConcurrentHashMap<>();
    }

    Generation(long start, Generation before) {
        this.start = start;
        this.prepared = before.forNext;
    }

    /** Whether {@link #makeRoom} has anything to do. */
    public boolean needsRoom(long fullWeight) {
        if (weight() >= MIN_PREPARED_BYTES) {
            for (Buffer buffer : buffers.values()) {
                if (wantedSpare(buffer, fullWeight) > 0) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Makes the arrays that buffers are about to need on the way to that weight, so that no commit has to. */
    public void makeRoom(long fullWeight) {
        for (Buffer buffer : buffers.values()) {
            int size = wantedSpare(buffer, fullWeight);
            if (size > 0) {
                buffer.setSpare(new byte[size]);
            }
        }
    }

    /** Likewise for the generation that follows this one, if it gets the same writes. */
    public void makeRoomForNext(long fullWeight) {
        for (Map.Entry<Long, Buffer> entry : buffers.entrySet()) {
            long size = sizeWhenFull(entry.getValue(), fullWeight);
            if (size >= MIN_PREPARED_BYTES && !forNext.containsKey(entry.getKey())) {
                forNext.put(entry.getKey(), new byte[Buffer.withSlack(size)]);
            }
        }
    }

    /** Lets go of what was made for writes that have not come. */
    public void giveUpRoom() {
        forNext.clear();
        prepared.clear();
        for (Buffer buffer : buffers.values()) {
            buffer.setSpare(null);
        }
    }

    private int wantedSpare(Buffer buffer, long fullWeight) {
        return buffer.wantedSpare(sizeWhenFull(buffer, fullWeight));
    }

    private long sizeWhenFull(Buffer buffer, long fullWeight) {
        return Math.min(fullWeight, buffer.sizeAt(Long.MAX_VALUE) * fullWeight / Math.max(1, weight()));
    }

    /** The position after the schedule frame that froze it. Until then it is past every snapshot. */
    public long end() {
        return end;
    }

    /** About how much memory it takes, once indexed. */
    public long weight() {
        return weight.get();
    }

    public @Nullable Buffer buffer(Long tree) {
        return buffers.get(tree);
    }

    public Set<Long> trees() {
        return new TreeSet<>(buffers.keySet());
    }

    void freezeAt(long position) {
        end = position;
    }

    Buffer reserve(Long tree, int length) {
        Buffer buffer = buffers.get(tree);
        if (buffer == null) {
            buffer = new Buffer();
            buffer.setSpare(prepared.remove(tree));
            buffers.put(tree, buffer);
        }
        buffer.reserve(length);
        return buffer;
    }

    void commit(Buffer buffer, long position, long addedWeight) {
        buffer.commit(position);
        weight.addAndGet(addedWeight + COMMIT_BYTES);
    }
}
