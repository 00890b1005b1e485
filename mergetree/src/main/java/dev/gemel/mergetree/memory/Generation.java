package dev.gemel.mergetree.memory;

import java.util.HashMap;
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

    /** The log position of its first frame, or one before that. */
    public final long start;

    private final ConcurrentHashMap<Long, Buffer> buffers = new ConcurrentHashMap<>();
    private final AtomicLong weight = new AtomicLong();
    private volatile long end = Long.MAX_VALUE;

    /** The size of each tree's buffer in the generation before. */
    private final Map<Long, Integer> earlierSizes = new HashMap<>();

    Generation(long start) {
        this.start = start;
    }

    Generation(long start, Generation before) {
        this(start);
        for (Map.Entry<Long, Buffer> entry : before.buffers.entrySet()) {
            earlierSizes.put(entry.getKey(), entry.getValue().size());
        }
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
            buffer = new Buffer(earlierSizes.getOrDefault(tree, 0));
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
