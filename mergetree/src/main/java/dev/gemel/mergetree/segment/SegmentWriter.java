package dev.gemel.mergetree.segment;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.page.Extent;
import dev.gemel.pager.page.ExtentIo;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Builds segments in memory, one after another, and writes each in one piece. The caller decides where a segment ends,
 * with {@link #pagesWith}, and where it goes. For one thread at a time.
 */
public final class SegmentWriter {
    /** The most that an entry adds beside its bytes, should it be a region of its own: 5 to close that, 2 of filter. */
    private static final int MAX_ENTRY_OVERHEAD_BYTES = RegionWriter.MAX_HEADER_BYTES + RegionIndex.MAX_ENTRY_BYTES + 7;

    /** The description, the length of the first key, and the filter's rounding. */
    private static final int FIXED_BYTES = Description.BYTES + 5 + BloomFilter.BLOCK_BYTES;

    /** A segment's regions go to a temporary file whenever more than this many bytes, and two blocks, are in memory. */
    private static final int MAX_HELD_BYTES = 2 << 20;

    private final ExtentIo io;
    private final @Nullable Supplier<DataFile> temporaryFiles;
    private final int pageShift;
    private final ByteSink out = new ByteSink();
    private final ByteSink index = new ByteSink();
    private final ByteSink lastKey = new ByteSink();
    private final RegionWriter region = new RegionWriter(out);
    private long[] hashes = new long[64];

    private Codec codec = Codec.NONE;
    private Codec regionCodec = Codec.NONE;
    private int keyCount;
    private int entryCount;
    private int deleteCount;
    private int upsertCount;
    private int regionCount;
    private long rawBytes;
    private long lastEpoch;
    private long minEpoch = Long.MAX_VALUE;
    private long maxEpoch;

    /** Where the filter starts in {@link #out} once the segment is sealed, and 0 before. */
    private int filterOffset;

    /** What comes before the bytes of {@link #out}. */
    private @Nullable SpilledRegions spilled;

    /** A writer that holds each segment in memory, however large. */
    public SegmentWriter(ExtentIo io) {
        this(io, null);
    }

    /** After a failure, call {@link #reset} to close the temporary file that it may have. */
    public SegmentWriter(ExtentIo io, @Nullable Supplier<DataFile> temporaryFiles) {
        this.io = io;
        this.temporaryFiles = temporaryFiles;
        this.pageShift = Integer.numberOfTrailingZeros(io.pageBytes());
    }

    /** An upper bound on the bytes of one segment with these entries, whose keys and values total the given sizes. */
    public static long bytesBound(long entries, long keyBytes, long valueBytes) {
        // A key may also be a region's bound, and the segment's first key.
        return FIXED_BYTES + entries * MAX_ENTRY_OVERHEAD_BYTES + 3 * keyBytes + valueBytes;
    }

    /** Sets the compression of the entries that follow, in later segments too. */
    public void codec(Codec next) {
        next.requireAvailable();
        codec = next;
    }

    public boolean isEmpty() {
        return entryCount == 0;
    }

    /** Whether part of the segment is in a temporary file. */
    public boolean hasSpilled() {
        return spilled != null;
    }

    /** An upper bound on the pages that the segment would need with these entries added. */
    public long pagesWith(long entries, long keyBytes, long valueBytes) {
        long closing = (long) region.trailerBytes() + RegionIndex.MAX_ENTRY_BYTES + lastKey.size;
        long sofar = closing + spilledBytes() + out.size + index.size + BloomFilter.sizeBytes(keyCount);
        return pages(sofar + bytesBound(entries, keyBytes, valueBytes));
    }

    /**
     * Adds an entry. Keys must not descend, and the epochs of one key must not ascend.
     *
     * @param kind one of {@link EntryKind}
     */
    @CompiledAlone
    public void add(
            byte[] key,
            int keyOffset,
            int keyLength,
            int kind,
            long epoch,
            byte[] value,
            int valueOffset,
            int valueLength) {
        Objects.checkFromIndexSize(keyOffset, keyLength, key.length);
        Objects.checkFromIndexSize(valueOffset, valueLength, value.length);
        int shared = Bytes.commonPrefix(key, keyOffset, lastKey.bytes, 0, Math.min(keyLength, lastKey.size));
        int order = isEmpty() ? 1 : Bytes.compareAt(shared, key, keyOffset, keyLength, lastKey.bytes, 0, lastKey.size);
        require(filterOffset == 0, "the segment is sealed");
        require(kind >= 0 && kind <= EntryKind.UPSERT && epoch >= 0, "an entry has an unknown kind or negative epoch");
        require(order > 0 || (order == 0 && epoch <= lastEpoch), "a segment's entries must come in order");

        if (isEmpty()) {
            RegionIndex.encodeMinKey(index, key, keyOffset, keyLength);
            regionCodec = codec;
        } else if (endsRegion((long) keyLength + valueLength)) {
            // A proper prefix of this key lies strictly between the two regions.
            if (shared + 1 < Math.min(keyLength, lastKey.size)) {
                closeRegion(key, keyOffset, shared + 1);
            } else {
                closeRegion(lastKey.bytes, 0, lastKey.size);
            }
            if (out.size > MAX_HELD_BYTES) {
                spill();
            }
        }
        region.add(shared, key, keyOffset, keyLength, kind, epoch, value, valueOffset, valueLength);
        if (order > 0) {
            lastKey.size = shared;
            lastKey.put(key, keyOffset + shared, keyLength - shared);
            addHash(BloomFilter.hash(key, keyOffset, keyLength));
        }
        count(kind, epoch);
    }

    /** Ends the segment, which must have an entry, and returns how many pages it needs. */
    public int seal() {
        require(!isEmpty(), "a segment cannot be empty");
        if (filterOffset == 0) {
            closeRegion(lastKey.bytes, 0, lastKey.size);
            filterOffset = out.size;
            int filterBytes = (int) BloomFilter.sizeBytes(keyCount);
            byte[] bytes = out.reserve(filterBytes);
            Arrays.fill(bytes, filterOffset, filterOffset + filterBytes, (byte) 0);
            for (int i = 0; i < keyCount; i++) {
                BloomFilter.add(bytes, filterOffset, filterBytes, hashes[i]);
            }
            out.size += filterBytes;
            out.put(index.bytes, 0, index.size);
        }
        requireWithinLimit();
        return (int) pages((long) spilledBytes() + out.size + Description.BYTES);
    }

    /**
     * Seals the segment, writes it without a sync, and starts the next. It must be opened by the same extent, whose last
     * page gets the description.
     */
    public Segment write(Extent extent, long stamp) {
        int pages = seal();
        require(pages <= extent.pageCount(), "the extent is too small for the segment");
        int length = (pages << pageShift) - spilledBytes();
        byte[] bytes = out.reserve(length - out.size);
        Arrays.fill(bytes, out.size, length, (byte) 0);
        Description description = describe(stamp);
        if (spilled != null) {
            spilled.copyTo(io, extent);
        }
        if (pages == extent.pageCount()) {
            description.encode(bytes, length - Description.BYTES);
            io.write(extent, spilledBytes(), bytes, 0, length);
        } else {
            byte[] lastPage = new byte[io.pageBytes()];
            description.encode(lastPage, lastPage.length - Description.BYTES);
            io.write(extent, spilledBytes(), bytes, 0, length);
            io.write(extent, (extent.pageCount() - 1L) << pageShift, lastPage, 0, lastPage.length);
        }
        Segment segment = new Segment(io, extent, description, index.bytes, 0);
        reset();
        return segment;
    }

    /** Forgets the entries added so far. */
    public void reset() {
        out.clear();
        index.clear();
        lastKey.clear();
        region.reset();
        keyCount = entryCount = deleteCount = upsertCount = regionCount = filterOffset = 0;
        rawBytes = maxEpoch = 0;
        minEpoch = Long.MAX_VALUE;
        SpilledRegions open = spilled;
        if (open != null) {
            spilled = null;
            open.close();
        }
    }

    /** Moves the whole pages of {@link #out} to the file. No region may be open. */
    private void spill() {
        if (temporaryFiles == null || pages(out.size) < 2L * io.blockPages()) {
            return;
        }
        requireWithinLimit();
        if (spilled == null) {
            spilled = new SpilledRegions(temporaryFiles.get());
        }
        int length = out.size >> pageShift << pageShift;
        spilled.append(out.bytes, length);
        out.size -= length;
        System.arraycopy(out.bytes, length, out.bytes, 0, out.size);
        region.begin();
    }

    private int spilledBytes() {
        return spilled == null ? 0 : spilled.sizeBytes();
    }

    private void requireWithinLimit() {
        if ((long) spilledBytes() + out.size > ByteSink.MAX_BYTES) {
            throw new StorageException(
                    StorageException.Kind.LIMIT, "the kept versions of one row exceed 2 GB: drop some versions");
        }
    }

    /** A large entry starts a region, so that reading its neighbours does not read it. */
    private boolean endsRegion(long nextEntryBytes) {
        int limit = regionCodec.regionBytes;
        return out.size - region.start() >= limit || nextEntryBytes >= 2L * limit || codec != regionCodec;
    }

    @CompiledAlone
    private void closeRegion(byte[] bound, int offset, int length) {
        rawBytes += region.close(regionCodec);
        int storedLength = out.size - region.start();
        int checksum = Bytes.checksum(out.bytes, region.start(), storedLength);
        RegionIndex.encodeRegion(index, storedLength, checksum, bound, offset, length);
        regionCount++;
        region.begin();
        regionCodec = codec;
    }

    private void addHash(long hash) {
        if (keyCount == hashes.length) {
            hashes = Arrays.copyOf(hashes, 2 * keyCount);
        }
        hashes[keyCount++] = hash;
    }

    private void count(int kind, long epoch) {
        entryCount++;
        deleteCount += kind == EntryKind.DELETE ? 1 : 0;
        upsertCount += kind == EntryKind.UPSERT ? 1 : 0;
        lastEpoch = epoch;
        minEpoch = Math.min(minEpoch, epoch);
        maxEpoch = Math.max(maxEpoch, epoch);
    }

    private Description describe(long stamp) {
        int filterBytes = out.size - index.size - filterOffset;
        return new Description(
                stamp,
                minEpoch,
                maxEpoch,
                rawBytes,
                entryCount,
                deleteCount,
                upsertCount,
                regionCount,
                spilledBytes() + filterOffset,
                filterBytes,
                index.size,
                Bytes.checksum(out.bytes, filterOffset, filterBytes),
                Bytes.checksum(index.bytes, 0, index.size));
    }

    private long pages(long bytes) {
        return (bytes + (1L << pageShift) - 1) >> pageShift;
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new StorageException(StorageException.Kind.MISUSE, message);
        }
    }
}
