package dev.gemel.pager.io;

import dev.gemel.pager.memory.MemoryAccount;
import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.pager.memory.MemoryUse;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A file of a {@link MemoryFileSystem}. It is its own handle, so closing does nothing. */
final class MemoryFile implements DataFile {
    private static final int CHUNK_BYTES = SpareChunks.CHUNK_BYTES;

    /** The budget is asked for this much at a time. A file's first such amount is free, so a small one never moves. */
    private static final int GRANT_BYTES = 1 << 16;

    private static final Supplier<@Nullable RangeLock> NO_OTHER_PROCESS = new Supplier<>() {
        @Override
        public RangeLock get() {
            return new RangeLock() {
                @Override
                public void close() {}
            };
        }
    };

    private final String name;
    private final LockTable locks = new LockTable();
    private final @Nullable FileSystem overflow;
    private final long heapLimitBytes;

    /** Null if the content cannot move, and so is not the budget's to limit. */
    private final @Nullable MemoryAccount account;

    private volatile boolean named = true;

    private final Mutex lock = new Mutex();

    // Guarded by lock. A null chunk reads as zeroes. Mapped ranges are separate from the bytes that read() sees.
    private final List<byte @Nullable []> chunks = new ArrayList<>();
    private final Map<Long, ByteBuffer> mappings = new HashMap<>();
    private long size;
    private long allowedBytes = GRANT_BYTES;
    private @Nullable DataFile moved;

    /**
     * Past {@code heapLimitBytes}, or when the memory budget has no room, the content moves to a temporary file of
     * {@code overflow}. With no overflow, or a limit of {@link Long#MAX_VALUE}, it stays on the heap.
     */
    MemoryFile(String name, @Nullable FileSystem overflow, long heapLimitBytes) {
        this.name = name;
        this.overflow = overflow;
        this.heapLimitBytes = heapLimitBytes;
        this.account = overflow == null || heapLimitBytes == Long.MAX_VALUE
                ? null
                : MemoryBudget.open(MemoryUse.TEMPORARY_TABLES);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public int read(long position, byte[] into, int offset, int length) {
        lock.lock();
        try {
            if (moved != null) {
                return moved.read(position, into, offset, length);
            }
            int total = (int) Math.max(0, Math.min(length, size - position));
            for (int done = 0; done < total; ) {
                int start = (int) ((position + done) % CHUNK_BYTES);
                int count = Math.min(total - done, CHUNK_BYTES - start);
                byte[] chunk = chunks.get((int) ((position + done) / CHUNK_BYTES));
                if (chunk == null) {
                    Zeroes.fill(into, offset + done, offset + done + count);
                } else {
                    System.arraycopy(chunk, start, into, offset + done, count);
                }
                done += count;
            }
            return total;
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void write(long position, byte[] from, int offset, int length) {
        lock.lock();
        try {
            if (moved == null && overflow != null && !mayGrowTo(position + length)) {
                moveTo(overflow.temporary());
            }
            if (moved != null) {
                moved.write(position, from, offset, length);
                return;
            }
            for (int done = 0; done < length; ) {
                int index = (int) ((position + done) / CHUNK_BYTES);
                int start = (int) ((position + done) % CHUNK_BYTES);
                int count = Math.min(length - done, CHUNK_BYTES - start);
                while (chunks.size() <= index) {
                    chunks.add(null);
                }
                byte[] chunk = chunks.get(index);
                if (chunk == null) {
                    chunk = SpareChunks.take();
                    chunks.set(index, chunk);
                }
                System.arraycopy(from, offset + done, chunk, start, count);
                done += count;
                size = Math.max(size, position + done);
            }
        } finally {
            lock.unlock();
        }
    }

    private boolean mayGrowTo(long sizeBytes) {
        if (sizeBytes > heapLimitBytes) {
            return false;
        }
        if (account != null && sizeBytes > allowedBytes) {
            long wanted = (sizeBytes + GRANT_BYTES - 1) & -GRANT_BYTES;
            if (!account.tryReserve(wanted - allowedBytes)) {
                return false;
            }
            allowedBytes = wanted;
        }
        return true;
    }

    private void keepAllowanceFor(long sizeBytes) {
        long kept = Math.max(GRANT_BYTES, (sizeBytes + GRANT_BYTES - 1) & -GRANT_BYTES);
        if (account != null && kept < allowedBytes) {
            account.release(allowedBytes - kept);
            allowedBytes = kept;
        }
    }

    private void moveTo(DataFile target) {
        try {
            byte[] buffer = new byte[CHUNK_BYTES];
            for (long at = 0; at < size; at += CHUNK_BYTES) {
                target.write(at, buffer, 0, read(at, buffer, 0, CHUNK_BYTES));
            }
        } catch (RuntimeException | Error e) {
            target.close();
            throw e;
        }
        moved = target;
        chunks.clear();
        keepAllowanceFor(0);
    }

    @Override
    public long size() {
        lock.lock();
        try {
            return moved != null ? moved.size() : size;
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void truncate(long sizeBytes) {
        lock.lock();
        try {
            if (moved != null) {
                moved.truncate(sizeBytes);
            } else if (sizeBytes < size) {
                size = sizeBytes;
                int kept = (int) ((sizeBytes + CHUNK_BYTES - 1) / CHUNK_BYTES);
                chunks.subList(kept, chunks.size()).clear();
                keepAllowanceFor(sizeBytes);
                byte[] last = sizeBytes % CHUNK_BYTES == 0 ? null : chunks.get(kept - 1);
                if (last != null) {
                    Zeroes.fill(last, (int) (sizeBytes % CHUNK_BYTES), CHUNK_BYTES);
                }
            }
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void sync() {}

    @Override
    public ByteBuffer map(long position, int length) {
        lock.lock();
        try {
            ByteBuffer mapping = mappings.get(position);
            if (mapping == null) {
                mapping = ByteBuffer.allocate(length);
                mappings.put(position, mapping);
            }
            return mapping.duplicate();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public @Nullable RangeLock tryLock(long position, int length, boolean shared) {
        return locks.tryLock(position, length, shared, NO_OTHER_PROCESS);
    }

    @Override
    public boolean isStillNamed() {
        return named;
    }

    void unlink() {
        lock.lock();
        try {
            named = false;
            if (account != null) {
                account.close();
            }
            if (moved != null) {
                moved.close();
            } else if (overflow != null) {
                // It belongs to an in-memory database, whose files are deleted only once nothing reads them.
                size = 0;
                SpareChunks.give(chunks);
                chunks.clear();
            }
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void close() {}
}
