package dev.gemel.pager.shm;

import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.MappingFaults;
import dev.gemel.pager.io.Mutex;
import dev.gemel.pager.wal.Frame;
import dev.gemel.pager.wal.Regions;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the frames of a page. Each 4,096 slots of the log have a chunk:
 *
 * <pre>
 *     0  4,096 x 4  the page list: for each slot its page number, -1 for a logical or schedule frame, else 0
 * 16384  4,096 x 2  for each slot, the previous slot in its bucket, plus 1
 * 24576  4,096 x 2  hash table of even laps: for each bucket its newest slot, plus 1
 * 32768  4,096 x 2  hash table of odd laps
 * </pre>
 *
 * A writer clears a table when its lap enters the chunk. The lap that used it before has no readers by then, so no
 * entry is ever removed from a table in use. Buckets are chained, newest first, so a page that every commit rewrites
 * costs one step to add and one to find.
 *
 * <p>Another program may have truncated the file, so no result counts before {@link #requireBacked}.
 */
public final class FrameIndex {
    private static final int SLOTS = 4096;
    private static final int LINKS = 4 * SLOTS;
    private static final int TABLES = LINKS + 2 * SLOTS;
    private static final int TABLE_BYTES = 2 * SLOTS;
    private static final int CHUNK_BYTES = TABLES + 2 * TABLE_BYTES;
    private static final int LOGICAL = -1;
    private static final byte[] EMPTY_TABLE = new byte[TABLE_BYTES];

    private final DataFile file;
    private final SharedWords header;

    /** Guarded by WRITER, whose holder may not allocate as it publishes. */
    private final byte[] writersScratch = new byte[MappingFaults.MIN_COPY_BYTES];

    private final Mutex mapping = new Mutex();
    private volatile @Nullable ByteBuffer[] chunks = new ByteBuffer[0];

    FrameIndex(DataFile file, SharedWords header) {
        this.header = header;
        this.file = file;
    }

    /** What the page list says of such a frame. */
    public static int entryFor(byte type, int argument) {
        return type == Frame.PAGE ? argument : type == Frame.LOGICAL || type == Frame.SCHEDULE ? LOGICAL : 0;
    }

    public int entryAt(int slot) {
        try {
            ByteBuffer chunk = chunk(slot / SLOTS);
            int entry = chunk.getInt(4 * (slot % SLOTS));
            requireBacked(chunk);
            return entry;
        } catch (InternalError | IndexOutOfBoundsException truncated) {
            throw header.lose();
        }
    }

    private void requireBacked(ByteBuffer chunk) {
        requireBacked(chunk, new byte[MappingFaults.MIN_COPY_BYTES]);
    }

    private void requireBacked(ByteBuffer chunk, byte[] scratch) {
        if (!MappingFaults.isBacked(chunk, scratch) || header.isLost()) {
            throw header.lose();
        }
    }

    /** The position of the first logical or schedule frame in {@code [from, to)}, or {@code to}. */
    public long nextLogical(Regions regions, long from, long to) {
        long position = from;
        while (position < to && entryAt(regions.slotOf(position)) != LOGICAL) {
            position++;
        }
        return position;
    }

    /** Grows and maps the file for the frames from {@code from} on, so that adding them cannot fail. */
    public void reserve(Regions regions, long from) {
        for (long position = from; position < regions.end(); position = regions.endOfRun(position)) {
            int last = regions.slotOf(regions.endOfRun(position) - 1) / SLOTS;
            for (int number = regions.slotOf(position) / SLOTS; number <= last; number++) {
                if (mapped(number) == null) {
                    grow(number);
                    chunk(number);
                }
            }
        }
        requireAllBacked();
    }

    /** For the writer. A file is cut from its end. */
    private void requireAllBacked() {
        requireBacked(chunk(chunks.length - 1), writersScratch);
    }

    private void grow(int number) {
        long end = offsetOf(number + 1);
        long size = file.size();
        if (size < offsetOf(chunks.length)) {
            throw header.lose();
        }
        for (; size < end; size += CHUNK_BYTES) {
            file.write(size, new byte[CHUNK_BYTES], 0, (int) Math.min(CHUNK_BYTES, end - size));
        }
    }

    /** The caller has just called {@link #reserve}. */
    void add(Regions regions, long from, int previousSlot, int[] entries) {
        try {
            link(regions, from, previousSlot, entries);
            requireAllBacked();
        } catch (InternalError | IndexOutOfBoundsException truncated) {
            throw header.lose();
        }
    }

    private void link(Regions regions, long from, int previousSlot, int[] entries) {
        int previous = previousSlot;
        for (long position = from; position < regions.end(); position++) {
            int slot = regions.slotOf(position);
            ByteBuffer chunk = chunk(slot / SLOTS);
            int table = tableOf(regions.lapOf(position));
            if (slot == 0 || previous < 0 || previous / SLOTS != slot / SLOTS) {
                chunk.put(table, EMPTY_TABLE);
            }
            int entry = entries[(int) (position - from)];
            int local = slot % SLOTS;
            chunk.putInt(4 * local, entry);
            if (entry > 0) {
                int bucket = table + 2 * bucketOf(entry);
                chunk.putShort(LINKS + 2 * local, chunk.getShort(bucket));
                VarHandle.releaseFence();
                chunk.putShort(bucket, (short) (local + 1));
            }
            previous = slot;
        }
    }

    /** Unlinks unpublished entries. Only the last frame's chunk matters: any other is cleared when it is entered. */
    void removeAfter(int lastSlot, int lap) {
        if (lastSlot < 0) {
            return;
        }
        ByteBuffer chunk = chunk(lastSlot / SLOTS);
        for (int bucket = tableOf(lap); bucket < tableOf(lap) + TABLE_BYTES; bucket += 2) {
            int link = chunk.getShort(bucket);
            while (link - 1 > lastSlot % SLOTS) {
                link = Math.min(link - 1, chunk.getShort(LINKS + 2 * (link - 1)));
            }
            chunk.putShort(bucket, (short) link);
        }
        requireBacked(chunk);
    }

    long find(int page, Regions regions, long from) {
        for (long end = regions.end(); end > from; ) {
            int last = regions.slotOf(end - 1);
            long start = Math.max(Math.max(from, regions.startOfRun(end - 1)), end - 1 - last % SLOTS);
            int high = last % SLOTS;
            int found;
            try {
                ByteBuffer chunk = chunk(last / SLOTS);
                found = search(chunk, regions.lapOf(start), page, high - (int) (end - 1 - start), high);
                requireBacked(chunk);
            } catch (InternalError | IndexOutOfBoundsException truncated) {
                throw header.lose();
            }
            if (found >= 0) {
                return end - 1 - (high - found);
            }
            end = start;
        }
        return -1;
    }

    /** Slots below {@code low} may belong to a later lap by now, so their links are never followed. */
    private static int search(ByteBuffer chunk, int lap, int page, int low, int high) {
        int local = chunk.getShort(tableOf(lap) + 2 * bucketOf(page)) - 1;
        VarHandle.acquireFence();
        while (local >= low) {
            if (local <= high && chunk.getInt(4 * local) == page) {
                return local;
            }
            local = Math.min(local, chunk.getShort(LINKS + 2 * local)) - 1;
        }
        return -1;
    }

    private static int tableOf(int lap) {
        return TABLES + (lap & 1) * TABLE_BYTES;
    }

    private static int bucketOf(int page) {
        return (page * 0x9E3779B1) >>> 20;
    }

    private static long offsetOf(int number) {
        return SharedMemory.HEADER_BYTES + (long) number * CHUNK_BYTES;
    }

    private @Nullable ByteBuffer mapped(int number) {
        @Nullable ByteBuffer[] known = chunks;
        return number < known.length ? known[number] : null;
    }

    private ByteBuffer chunk(int number) {
        ByteBuffer chunk = mapped(number);
        return chunk != null ? chunk : map(number);
    }

    private ByteBuffer map(int number) {
        mapping.lock();
        try {
            ByteBuffer chunk = mapped(number);
            if (chunk == null) {
                if (file.size() < offsetOf(number + 1)) {
                    throw header.lose();
                }
                chunk = file.map(offsetOf(number), CHUNK_BYTES).order(ByteOrder.nativeOrder());
                @Nullable ByteBuffer[] grown = Arrays.copyOf(chunks, Math.max(chunks.length, number + 1));
                grown[number] = chunk;
                chunks = grown;
            }
            return chunk;
        } finally {
            mapping.unlock();
        }
    }
}
