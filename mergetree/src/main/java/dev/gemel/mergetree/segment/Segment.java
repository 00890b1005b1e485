package dev.gemel.mergetree.segment;

import dev.gemel.mergetree.scan.KeyPrefix;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.page.Extent;
import dev.gemel.pager.page.ExtentIo;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** An open segment: its description and index in memory, and its filter once asked for. Any thread may use it. */
public final class Segment {
    private static final int FIXED_HEAP_BYTES = 320;
    private static final int KEPT_REGION_OVERHEAD_BYTES = 24;

    private final ExtentIo io;
    private final Extent extent;
    final Description description;
    final RegionIndex index;

    /** Threads may race to load and drop it, which is harmless since it is immutable. */
    private @Nullable BloomFilter filter;

    private volatile @Nullable PrefixFilter prefixes;

    /** The regions that have been decompressed, by number, once the segment is to keep them. */
    volatile @Nullable AtomicReferenceArray<byte @Nullable []> keptRegions;

    /** Opens a segment whose stored index is in {@code bytes} at {@code indexOffset}. */
    Segment(ExtentIo io, Extent extent, Description description, byte[] bytes, int indexOffset) {
        this.io = io;
        this.extent = extent;
        this.description = description;
        try {
            this.index = new RegionIndex(bytes, indexOffset, description);
        } catch (IndexOutOfBoundsException e) {
            throw corrupt(io, extent, "its index is malformed (" + e.getMessage() + ")");
        }
    }

    public static Segment open(ExtentIo io, Extent extent) {
        Description description = readDescription(io, extent);
        if (description == null) {
            throw corrupt(io, extent, "its last page does not describe it");
        }
        return open(io, extent, description);
    }

    /** A key's hash for {@link #mayContain}. It is the same for all segments. */
    public static long hash(byte[] key, int offset, int length) {
        return BloomFilter.hash(key, offset, length);
    }

    /** Returns false only if the filter is loaded, and the segment has no entry for the key with this hash. */
    public boolean mayContain(long hash) {
        BloomFilter loaded = filter;
        return loaded == null || loaded.mayContain(hash);
    }

    public @Nullable PrefixFilter prefixes() {
        return prefixes;
    }

    /** Reads all keys, to make a filter of their prefixes. */
    public void filterPrefixes(KeyPrefix rule) {
        PrefixFilter made = new PrefixFilter(entryCount());
        SegmentCursor cursor = new SegmentCursor();
        cursor.open(this);
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            made.add(hash(cursor.keyArray(), 0, rule.lengthOf(cursor.keyArray(), 0, cursor.keyLength())));
        }
        prefixes = made;
    }

    public boolean hasFilter() {
        return filter != null;
    }

    public void loadFilter() {
        filter = readFilter();
    }

    /** From now on, a region stays in memory once it has been decompressed. */
    public void keepRegions() {
        keptRegions = new AtomicReferenceArray<>(index.count());
    }

    public boolean keepsRegions() {
        return keptRegions != null;
    }

    /** About how much heap {@link #keepRegions} comes to take. */
    public long keptRegionsBytes() {
        return rawBytes() + (long) KEPT_REGION_OVERHEAD_BYTES * index.count();
    }

    /** Lets go of the filters and the regions. */
    public void unload() {
        filter = null;
        prefixes = null;
        keptRegions = null;
    }

    public int filterBytes() {
        return description.filterBytes();
    }

    public Extent extent() {
        return extent;
    }

    public long stamp() {
        return description.stamp();
    }

    public int entryCount() {
        return description.entryCount();
    }

    public int deleteCount() {
        return description.deleteCount();
    }

    public int upsertCount() {
        return description.upsertCount();
    }

    public long minEpoch() {
        return description.minEpoch();
    }

    public long maxEpoch() {
        return description.maxEpoch();
    }

    /** The size of the regions before compression. */
    public long rawBytes() {
        return description.rawBytes();
    }

    /** How much of the extent is in use. */
    public long storedBytes() {
        return description.storedBytes();
    }

    /** About how much heap this object holds now. */
    public long memoryBytes() {
        PrefixFilter made = prefixes;
        return FIXED_HEAP_BYTES
                + (made == null ? 0 : made.sizeBytes())
                + index.memoryBytes()
                + (hasFilter() ? filterBytes() : 0)
                + (keepsRegions() ? keptRegionsBytes() : 0);
    }

    /** A copy of the first key. */
    public byte[] minKey() {
        return index.minKey();
    }

    /** A copy of the last key. */
    public byte[] maxKey() {
        return index.maxKey();
    }

    /** Reads the whole segment from its extent again, and throws {@code CORRUPT} unless all of its parts agree. */
    public void check() {
        Segment stored = open(io, extent);
        stored.loadFilter();
        new SegmentCheck(stored).run();
    }

    void read(int offset, byte[] into, int length) {
        io.read(extent, offset, into, 0, length);
    }

    StorageException corrupt(String cause) {
        return corrupt(io, extent, cause);
    }

    private BloomFilter readFilter() {
        byte[] bits = new byte[description.filterBytes()];
        read(description.regionsBytes(), bits, bits.length);
        if (Bytes.checksum(bits, 0, bits.length) != description.filterChecksum()) {
            throw corrupt("its filter has a wrong checksum");
        }
        return new BloomFilter(bits);
    }

    private static Segment open(ExtentIo io, Extent extent, Description description) {
        byte[] index = new byte[description.indexBytes()];
        io.read(extent, (long) description.regionsBytes() + description.filterBytes(), index, 0, index.length);
        if (Bytes.checksum(index, 0, index.length) != description.indexChecksum()) {
            throw corrupt(io, extent, "its index has a wrong checksum");
        }
        return new Segment(io, extent, description, index, 0);
    }

    private static @Nullable Description readDescription(ExtentIo io, Extent extent) {
        if (extent.firstPage() <= 0 || extent.pageCount() <= 0) {
            return null;
        }
        long extentBytes = (long) extent.pageCount() * io.pageBytes();
        byte[] bytes = new byte[Description.BYTES];
        io.read(extent, extentBytes - bytes.length, bytes, 0, bytes.length);
        return Description.decode(bytes, extentBytes);
    }

    private static StorageException corrupt(ExtentIo io, Extent extent, String cause) {
        return StorageException.corrupt(io.name(), "segment at page " + extent.firstPage() + ": " + cause);
    }
}
