package dev.gemel.mergetree.memory;

import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.entry.Source;
import dev.gemel.mergetree.scan.KeyPrefix;
import dev.gemel.mergetree.segment.Chunk;
import dev.gemel.mergetree.segment.Segment;
import dev.gemel.mergetree.segment.SegmentCursor;
import dev.gemel.pager.jit.CompiledAlone;
import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a slice of a buffer. Between calls it holds nothing large: the current entry is a copy, and the buffer and its
 * index are held weakly. So a reader that has paused never keeps a buffer in memory, and when it goes on and finds the
 * index gone, it seeks its place again, on disk if the buffer was spilled meanwhile.
 */
public final class BufferSource extends Source {
    private static final int MAX_KEPT_BYTES = 4 << 10;

    /** A chunk ends at a key with more older entries than this, which its reader can seek past. */
    private static final int MAX_REPEATS = 8;

    private static final WeakReference<Entries> NO_ENTRIES = new WeakReference<>(null);
    private static final WeakReference<BufferIndex> NO_INDEX = new WeakReference<>(null);
    private static final WeakReference<Runs> NO_RUNS = new WeakReference<>(null);

    private final Entry entry = new Entry();
    private final Key found = new Key();
    private final boolean copies;
    private WeakReference<Entries> entries = NO_ENTRIES;
    private WeakReference<BufferIndex> index = NO_INDEX;
    private WeakReference<Runs> runs = NO_RUNS;
    private @Nullable SpilledCursor spilled;
    private int from;
    private int to;

    // The current entry: its key and then its value are in the array, and the offset is its place in the buffer.
    private byte[] array = NOTHING;
    private int keyAt;
    private int keyBytes;
    private int valueLength;
    private int kind;
    private long epoch;
    private int offset;

    /** Whether the position is from a {@link #find}, and then its place in the hash index. */
    private boolean exact;

    private long chain;

    /** After a seek, the next entry in each run. */
    private int[] places = new int[0];

    private int currentRun;

    public BufferSource() {
        this(true);
    }

    private BufferSource(boolean copies) {
        this.copies = copies;
    }

    /** A source for a job, which never pauses, and so reads entries where they lie. */
    public static BufferSource inPlace() {
        return new BufferSource(false);
    }

    /** Someone else must hold the slice's buffer for as long as this is used. */
    public void open(Slice slice) {
        entries = slice.entries().handle;
        index = NO_INDEX;
        spilled = null;
        from = slice.from();
        to = slice.to();
        leave();
    }

    /** Takes in what was since appended to a private buffer. The source must then seek. */
    public void extend() {
        to = Objects.requireNonNull(entries().resident()).size();
    }

    /** Lets go of anything large. */
    public void close() {
        spilled = null;
        if (array.length > MAX_KEPT_BYTES) {
            array = NOTHING;
            found.bytes = NOTHING;
            forgetKey();
        }
        leave();
    }

    private Entries entries() {
        Entries held = entries.get();
        if (held == null) {
            throw SharedBuffer.released();
        }
        return held;
    }

    /** Returns null if the entries are on disk, where {@link #disk} then reads them. */
    private @Nullable BufferIndex index(boolean sorted) {
        BufferIndex known = index.get();
        return known != null && !(sorted && known.dwarfs(to)) ? known : lookAgain(sorted);
    }

    private @Nullable BufferIndex lookAgain(boolean sorted) {
        Buffer buffer = entries().resident();
        if (buffer == null) {
            index = NO_INDEX;
            spilled = spilled != null ? spilled : new SpilledCursor(entries().spilled(), from, to);
            return null;
        }
        BufferIndex known = buffer.index(from, sorted ? to : Integer.MAX_VALUE);
        index = known.handle;
        return known;
    }

    private SpilledCursor disk() {
        return Objects.requireNonNull(spilled);
    }

    @Override
    @CompiledAlone
    public boolean find(Key target, long hash) {
        exact = true;
        BufferIndex known = index(false);
        return known != null ? follow(known, known.find(target, hash, to)) : landOnDisk(disk().find(target, hash));
    }

    private boolean follow(BufferIndex known, long link) {
        chain = link;
        return link == 0 ? leave() : landAt(known.buffer.bytes(), (int) link);
    }

    @Override
    public boolean seekAbove(Key target, boolean inclusive) {
        Runs sorted = loadRuns();
        return sorted != null
                ? searchAbove(sorted, target, inclusive)
                : landOnDisk(disk().seekAbove(target, inclusive));
    }

    @Override
    public boolean seekPrefix(Key prefix, long hash, KeyPrefix rule) {
        BufferIndex known = index(false);
        return (known == null || known.mayHavePrefix(hash, rule, to)) ? seekAbove(prefix, true) : leave();
    }

    private boolean searchAbove(Runs sorted, Key target, boolean inclusive) {
        Run[] all = sorted.all;
        for (int i = 0; i < all.length; i++) {
            places[i] = visibleFrom(all[i], all[i].search(target, inclusive, sorted.bytes(), entry));
        }
        return select(all, sorted.bytes());
    }

    @Override
    public boolean seekBelow(@Nullable Key target, boolean inclusive) {
        Runs sorted = loadRuns();
        if (sorted == null) {
            return landOnDisk(disk().seekBelow(target, inclusive) && disk().seekAbove(keyOnDisk(), true));
        }
        byte[] bytes = sorted.bytes();
        Run best = null;
        int bestPlace = 0;
        for (Run run : sorted.all) {
            int place = (target == null ? run.size() : run.search(target, !inclusive, bytes, entry)) - 1;
            while (place >= 0 && run.offsets[place] >= to) {
                place--;
            }
            if (place >= 0 && (best == null || run.compare(place, best, bestPlace, bytes, entry) > 0)) {
                best = run;
                bestPlace = place;
            }
        }
        if (best == null) {
            return leave();
        }
        entry.read(bytes, best.offsets[bestPlace]);
        found.set(bytes, entry.keyOffset, entry.keyLength);
        return searchAbove(sorted, found, true);
    }

    private Key keyOnDisk() {
        found.set(disk().cursor.keyArray(), 0, disk().cursor.keyLength());
        return found;
    }

    @Override
    @CompiledAlone
    public boolean next() {
        Runs sorted = exact ? null : runs.get();
        if (sorted == null) {
            return nextWithoutRuns();
        }
        Run run = sorted.all[currentRun];
        byte[] bytes = sorted.bytes();
        int place = places[currentRun] + 1;
        if (place % Entry.PREFETCH_ENTRIES == 0) {
            entry.prefetch(bytes, run.offsets, place);
        }
        places[currentRun] = visibleFrom(run, place);
        return select(sorted.all, bytes);
    }

    @Override
    @CompiledAlone
    public boolean decode(Chunk chunk) {
        Runs sorted = exact ? null : runs.get();
        if (sorted == null || epoch != 0 || keyBytes + valueLength > Chunk.GATHERED_BYTES) {
            return false;
        }
        Run[] all = sorted.all;
        byte[] bytes = sorted.bytes();
        int lastPlace = places[currentRun];
        int size = 0;
        int repeats = 0;
        for (int next = currentRun; next >= 0 && chunk.count < chunk.limit; next = leastRun(all, bytes)) {
            Run run = all[next];
            int place = places[next];
            if (place % Entry.PREFETCH_ENTRIES == 0) {
                entry.prefetch(bytes, run.offsets, place);
            }
            if (chunk.count > 0 && run.compare(place, all[currentRun], lastPlace, bytes, entry) == 0) {
                if (++repeats > MAX_REPEATS) {
                    break;
                }
            } else {
                int length = entry.read(bytes, run.offsets[place]) - entry.keyOffset;
                if (entry.epoch != 0 || size + length > Chunk.GATHERED_BYTES) {
                    break;
                }
                System.arraycopy(bytes, entry.keyOffset, chunk.ownBytes(size + length), size, length);
                chunk.add(entry.kind(), size, entry.keyLength, size + entry.keyLength, entry.valueLength);
                size += length;
                repeats = 0;
            }
            currentRun = next;
            lastPlace = place;
            places[next] = visibleFrom(run, place + 1);
        }
        chunk.keys = chunk.ownBytes(size);
        chunk.values = chunk.keys;
        places[currentRun] = lastPlace;
        return landAt(bytes, all[currentRun].offsets[lastPlace]);
    }

    private boolean nextWithoutRuns() {
        if (spilled != null) {
            return landOnDisk(exact ? spilled.older(keyOnDisk()) : spilled.next());
        }
        BufferIndex known = exact ? index.get() : null;
        if (known != null) {
            return follow(known, known.older(chain));
        }
        // What the position lay in is gone. Finding the entry again may be cut short in the same way, and then resumes.
        Key key = new Key();
        key.set(array, keyAt, keyBytes);
        int passed = offset;
        boolean more = exact ? find(key, Segment.hash(key.bytes, 0, key.length)) : seekAbove(key, true);
        while (more && isAt(key) && offset >= passed) {
            more = next();
        }
        return more;
    }

    private @Nullable Runs loadRuns() {
        exact = false;
        BufferIndex known = index(true);
        Runs sorted = known == null ? null : known.runs(to);
        runs = sorted == null ? NO_RUNS : sorted.handle;
        if (sorted != null && places.length < sorted.all.length) {
            places = new int[sorted.all.length];
        }
        return sorted;
    }

    private int visibleFrom(Run run, int place) {
        while (place < run.size() && run.offsets[place] >= to) {
            place++;
        }
        return place;
    }

    private boolean select(Run[] all, byte[] bytes) {
        int best = leastRun(all, bytes);
        if (best < 0) {
            return leave();
        }
        currentRun = best;
        return landAt(bytes, all[best].offsets[places[best]]);
    }

    /** The run whose next entry comes first, or -1. */
    private int leastRun(Run[] all, byte[] bytes) {
        int best = -1;
        for (int i = 0; i < all.length; i++) {
            if (places[i] < all[i].size()
                    && (best < 0 || all[i].compare(places[i], all[best], places[best], bytes, entry) <= 0)) {
                best = i;
            }
        }
        return best;
    }

    private boolean landAt(byte[] bytes, int at) {
        entry.read(bytes, at);
        offset = at;
        kind = entry.kind();
        epoch = entry.epoch;
        keyBytes = entry.keyLength;
        valueLength = entry.valueLength;
        if (copies) {
            System.arraycopy(bytes, entry.keyOffset, room(), 0, keyBytes + valueLength);
        } else {
            keyAt = entry.keyOffset;
            if (array != bytes) {
                array = bytes;
            }
        }
        return land(array, keyAt, keyBytes);
    }

    private boolean landOnDisk(boolean onEntry) {
        if (!onEntry) {
            return leave();
        }
        SegmentCursor cursor = disk().cursor;
        offset = disk().offset();
        kind = cursor.kind();
        epoch = disk().epoch();
        keyAt = 0;
        keyBytes = cursor.keyLength();
        valueLength = cursor.valueLength() - SpilledBuffer.PREFIX_BYTES;
        if (!copies) {
            // It may be the buffer's own.
            array = NOTHING;
        }
        System.arraycopy(cursor.keyArray(), 0, room(), 0, keyBytes);
        System.arraycopy(
                cursor.valueArray(), cursor.valueOffset() + SpilledBuffer.PREFIX_BYTES, array, keyBytes, valueLength);
        return land(array, 0, keyBytes);
    }

    private byte[] room() {
        int length = keyBytes + valueLength;
        if (length > array.length) {
            array = new byte[length + Math.min(length, 1024) + Long.BYTES];
        }
        return array;
    }

    @Override
    public Estimate estimate(Key low, @Nullable Key high) {
        Runs sorted = loadRuns();
        return sorted != null ? sorted.estimate(low, high, to) : disk().buffer.estimate(low, high, to - from);
    }

    @Override
    public void sample(Key low, @Nullable Key high, double stride, ObjDoubleConsumer<byte[]> sink) {
        Runs sorted = loadRuns();
        if (sorted != null) {
            sorted.sample(low, high, to, stride, sink);
        } else {
            disk().buffer.sample(low, high, to - from, sink);
        }
    }

    @Override
    public int kind() {
        return kind;
    }

    @Override
    public long epoch() {
        return epoch;
    }

    @Override
    public byte[] valueArray() {
        return array;
    }

    @Override
    public int valueOffset() {
        return keyAt + keyBytes;
    }

    @Override
    public int valueLength() {
        return valueLength;
    }

    @Override
    public byte @Nullable [] remembered() {
        BufferIndex known = index.get();
        return known == null ? null : known.remembered(offset);
    }

    @Override
    public int mark() {
        return offset;
    }

    @Override
    public void remember(int mark, byte[] value) {
        BufferIndex known = index.get();
        if (known != null) {
            known.remember(mark, value);
        }
    }
}
