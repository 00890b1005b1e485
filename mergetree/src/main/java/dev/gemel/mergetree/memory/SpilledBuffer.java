package dev.gemel.mergetree.memory;

import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.entry.Source.Estimate;
import dev.gemel.mergetree.meta.StoredSegment;
import dev.gemel.mergetree.segment.Segment;
import dev.gemel.mergetree.segment.SegmentWriter;
import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.page.Extent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A {@link SharedBuffer} for which there was no memory, as segments in a temporary file. Snapshots see different
 * lengths of it, so every entry is kept, and its value starts with its offset in the buffer and its epoch. A key's
 * entries, newest first, may span segments. Any thread may read it.
 */
final class SpilledBuffer {
    static final int PREFIX_BYTES = Integer.BYTES + Long.BYTES;

    final List<StoredSegment> segments = new ArrayList<>();
    final List<byte[]> lastKeys = new ArrayList<>();

    private final SpillFile file;
    private final Extent commits;
    private final int commitCount;
    private final long firstPosition;
    private final long lastPosition;
    private final int size;
    private int entryCount;

    /** Writes the entries of the commits at those log positions, after which the buffer had those sizes. */
    SpilledBuffer(SpillFile file, Buffer buffer, long[] positions, int[] sizes) {
        this.file = file;
        this.commitCount = positions.length;
        this.firstPosition = positions[0];
        this.lastPosition = positions[commitCount - 1];
        this.size = sizes[commitCount - 1];
        writeEntries(buffer.bytes());
        this.commits = writeCommits(positions, sizes);
    }

    private void writeEntries(byte[] bytes) {
        Entry entry = new Entry();
        int[] offsets = Run.sort(bytes, 0, size, entry).offsets;
        SegmentWriter writer = new SegmentWriter(file);
        byte[] value = new byte[PREFIX_BYTES];
        for (int i = 0; i < offsets.length; i++) {
            if (i % Entry.PREFETCH_ENTRIES == 0) {
                entry.prefetch(bytes, offsets, i);
            }
            entry.read(bytes, offsets[i]);
            int length = PREFIX_BYTES + entry.valueLength;
            if (!writer.isEmpty() && writer.pagesWith(1, entry.keyLength, length) > file.blockPages()) {
                endSegment(writer);
            }
            value = length <= value.length ? value : new byte[length];
            Bytes.putInt(value, 0, offsets[i]);
            Bytes.putLong(value, Integer.BYTES, entry.epoch);
            System.arraycopy(bytes, entry.valueOffset(), value, PREFIX_BYTES, entry.valueLength);
            writer.add(bytes, entry.keyOffset, entry.keyLength, entry.kind(), 0, value, 0, length);
        }
        endSegment(writer);
    }

    private void endSegment(SegmentWriter writer) {
        Segment segment = writer.write(file.take(writer.seal()), segments.size());
        segments.add(new StoredSegment(file, segment.extent(), segment.stamp()));
        lastKeys.add(segment.maxKey());
        entryCount += segment.entryCount();
    }

    private Extent writeCommits(long[] positions, int[] sizes) {
        int pages = (commitCount * SharedBuffer.COMMIT_BYTES - 1) / file.pageBytes() + 1;
        byte[] table = new byte[pages * file.pageBytes()];
        for (int i = 0; i < commitCount; i++) {
            Bytes.putLong(table, i * SharedBuffer.COMMIT_BYTES, positions[i]);
            Bytes.putInt(table, i * SharedBuffer.COMMIT_BYTES + Long.BYTES, sizes[i]);
        }
        Extent extent = file.take(pages);
        file.write(extent, 0, table, 0, table.length);
        return extent;
    }

    /** See {@link SharedBuffer#sizeAt}. */
    int sizeAt(long position) {
        if (position < firstPosition || position >= lastPosition) {
            return position < firstPosition ? 0 : size;
        }
        byte[] commit = new byte[SharedBuffer.COMMIT_BYTES];
        int found = 0;
        for (int low = 0, high = commitCount - 1; low <= high; ) {
            int middle = (low + high) >>> 1;
            file.read(commits, (long) middle * commit.length, commit, 0, commit.length);
            if (Bytes.getLong(commit, 0) <= position) {
                found = Bytes.getInt(commit, Long.BYTES);
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return found;
    }

    /** The first segment whose last key is above the key, or at it too if {@code inclusive}; or else their number. */
    int search(Key key, boolean inclusive) {
        int low = 0;
        for (int high = lastKeys.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            byte[] last = lastKeys.get(middle);
            if (Arrays.compareUnsigned(last, 0, last.length, key.bytes, 0, key.length) < (inclusive ? 0 : 1)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** By the segments that end in the range, for a slice of that length. */
    Estimate estimate(Key low, @Nullable Key high, int sliceLength) {
        int first = search(low, true);
        int last = high == null ? segments.size() : search(high, true);
        double entries = entriesPerSegment(sliceLength) * (last - first);
        return new Estimate(entries, entries);
    }

    void sample(Key low, @Nullable Key high, int sliceLength, ObjDoubleConsumer<byte[]> sink) {
        for (int i = search(low, true), end = high == null ? segments.size() : search(high, true); i < end; i++) {
            sink.accept(lastKeys.get(i).clone(), entriesPerSegment(sliceLength));
        }
    }

    private double entriesPerSegment(int sliceLength) {
        return (double) entryCount / segments.size() * sliceLength / size;
    }
}
