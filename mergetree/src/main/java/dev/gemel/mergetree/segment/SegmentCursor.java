package dev.gemel.mergetree.segment;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.jit.CompiledAlone;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A position among a segment's entries, for one thread at a time. Each move returns whether the cursor is then on an
 * entry. The key and value are valid until the next move, and a seek may be given the cursor's own key.
 */
public final class SegmentCursor {
    private final RegionLoader loader = new RegionLoader();
    /** The loaded region's entries, at the start of the next one. The restart offsets begin at its limit. */
    private final ByteSource in = new ByteSource();

    private @Nullable Segment segment;
    private int restartCount;
    private boolean valid;

    private int entryOffset;
    private int shared;
    private int suffixOffset;
    private int suffixLength;
    private int valueLength;
    private int kind;
    private long epoch;

    /** The region, after {@link #loosen}. It is null otherwise. */
    private @Nullable WeakReference<byte[]> loose;

    private byte[] key = new byte[64];
    private int keyLength;

    /** Turns to a segment, on no entry. The buffers are kept, and so is the loaded region if the segment is the same. */
    public void open(Segment next) {
        valid = false;
        if (next != segment) {
            segment = next;
            loader.clear();
        }
    }

    public boolean valid() {
        return valid;
    }

    public boolean first() {
        return moveToFirst(0, false);
    }

    public boolean last() {
        return moveToLast(segment().index.count() - 1);
    }

    /** Moves to the newest entry of exactly this key, or to none. It reads one region at most, and not the filter. */
    public boolean seek(byte[] target, int offset, int length) {
        valid = find(target, offset, length, false) == 0;
        return valid;
    }

    /** Moves to the newest entry of the first key at or after the target. */
    public boolean seekCeiling(byte[] target, int offset, int length) {
        return seekForward(target, offset, length, false);
    }

    /** Moves to the newest entry of the first key after the target. */
    public boolean seekHigher(byte[] target, int offset, int length) {
        return seekForward(target, offset, length, true);
    }

    /** Moves to the oldest entry of the last key at or before the target. */
    public boolean seekFloor(byte[] target, int offset, int length) {
        return seekForward(target, offset, length, true) ? previous() : last();
    }

    /** Moves to the oldest entry of the last key before the target. */
    public boolean seekLower(byte[] target, int offset, int length) {
        return seekForward(target, offset, length, false) ? previous() : last();
    }

    /** Moves to the first entry of the region that lies at this share, from 0 to 1, of the segment's stored bytes. */
    public void seekShare(double share) {
        RegionIndex index = segment().index;
        int region = 0;
        while (region + 1 < index.count() && index.offset(region + 1) <= share * index.offset(index.count())) {
            region++;
        }
        moveToFirst(region, false);
    }

    public boolean next() {
        if (!valid) {
            return false;
        } else if (in.position == in.limit) {
            return moveToFirst(loader.region + 1, true);
        }
        try {
            readEntry();
        } catch (IndexOutOfBoundsException e) {
            throw malformed(e);
        }
        return true;
    }

    public boolean previous() {
        if (!valid) {
            return false;
        }
        return entryOffset == loader.offset ? moveToLast(loader.region - 1) : moveBefore(entryOffset);
    }

    /**
     * Puts the current entry and some that follow in its region in an empty chunk, and stays on the last of them. The
     * segment must have no epochs and no operands, so that each key is there once.
     */
    public void decode(Chunk chunk) {
        int last = RegionDecoder.decode(this, in, chunk);
        if (chunk.count > 1) {
            try {
                in.position = last;
                readHeader();
            } catch (IndexOutOfBoundsException e) {
                throw malformed(e);
            }
            keyLength = shared + suffixLength;
            reserveKey(keyLength);
            System.arraycopy(chunk.keys, chunk.keyStarts[chunk.count - 1], key, 0, keyLength);
        }
    }

    /**
     * From the last entry of a region, steps over the whole regions that follow, up to {@code most} entries below the bound.
     * It stays on the last of them, and returns how many. Only a region's last few entries are decoded.
     */
    public long passRegions(long most, byte @Nullable [] bound) {
        if (!valid || in.position != in.limit) {
            return 0;
        }
        RegionIndex index = segment().index;
        int last = loader.region;
        long passed = 0;
        try {
            while (last + 1 < index.count()
                    && (bound == null || index.compareBound(last + 1, bound, 0, bound.length) < 0)) {
                valid = false;
                load(last + 1, true);
                int count = (restartCount - 1) * RegionWriter.RESTART_INTERVAL;
                for (in.position = restart(restartCount - 1); in.position < in.limit; count++) {
                    readHeader();
                }
                if (count > most - passed) {
                    break;
                }
                passed += count;
                last++;
            }
        } catch (IndexOutOfBoundsException e) {
            throw malformed(e);
        }
        if (!valid) {
            moveToLast(last);
        }
        return passed;
    }

    /** Whether the cursor is on the segment's last entry. */
    public boolean isOnLast() {
        return valid
                && in.position == in.limit
                && loader.region == segment().index.count() - 1;
    }

    /** Leaves the entry, and lets go of buffers that a scan or a large entry has made large. Returns whether the key's was one. */
    public boolean trim() {
        valid = false;
        if (loader.trim()) {
            in.bytes = Bytes.EMPTY;
        }
        boolean largeKey = key.length > RegionLoader.MAX_IDLE_BYTES;
        if (largeKey) {
            key = new byte[64];
        }
        return largeKey;
    }

    /** The array that starts with the key. */
    public byte[] keyArray() {
        return key;
    }

    /** Always 0. */
    public int keyOffset() {
        return 0;
    }

    public int keyLength() {
        return keyLength;
    }

    /** One of {@link EntryKind}. */
    public int kind() {
        return kind;
    }

    public long epoch() {
        return epoch;
    }

    public byte[] valueArray() {
        return loose == null ? in.bytes : looseRegion(loose);
    }

    /**
     * Lets the collector have a region that is the current entry alone; it is read again if its value is asked for after
     * that. A merge is on an entry of every level at once, and could not hold a huge one of each.
     */
    public void loosen() {
        if (valid && loose == null && entryOffset == 0 && in.position == in.limit) {
            loose = new WeakReference<>(in.bytes);
            in.bytes = Bytes.EMPTY;
            loader.dropBuffers();
        }
    }

    private byte[] looseRegion(WeakReference<byte[]> reference) {
        byte[] bytes = reference.get();
        if (bytes == null) {
            RegionLoader again = new RegionLoader();
            again.load(segment(), loader.region, false);
            bytes = again.bytes;
            loose = new WeakReference<>(bytes);
        }
        return bytes;
    }

    public int valueOffset() {
        return suffixOffset + suffixLength;
    }

    public int valueLength() {
        return valueLength;
    }

    /** Whether both cursors, of one segment, are on the same entry. */
    boolean isAt(SegmentCursor other) {
        return loader.region == other.loader.region
                && entryOffset - loader.offset == other.entryOffset - other.loader.offset;
    }

    private boolean seekForward(byte[] target, int offset, int length, boolean strict) {
        int order = find(target, offset, length, strict);
        valid = order >= 0;
        return valid || (order == -1 && moveToFirst(loader.region + 1, false));
    }

    /**
     * Reads the first entry not below the target, or above it if {@code strict}. Returns 0 if its key equals the target,
     * 1 if it is greater, -1 if the entry is not in the loaded region but starts the next, and -2 if there is none.
     */
    @CompiledAlone
    private int find(byte[] target, int offset, int length, boolean strict) {
        Objects.checkFromIndexSize(offset, length, target.length);
        valid = false;
        RegionIndex index = segment().index;
        int region = index.find(target, offset, length, strict);
        if (region == index.count()) {
            return -2;
        }
        try {
            load(region, false);
            int least = strict ? 1 : 0;
            in.position = restart(lastRestartBelow(target, offset, length, least));
            return scanTo(target, offset, length, least);
        } catch (IndexOutOfBoundsException e) {
            throw malformed(e);
        }
    }

    /** The last restart that compares with the target as less than {@code least}, or else the first. */
    private int lastRestartBelow(byte[] target, int offset, int length, int least) {
        int low = 0;
        for (int high = restartCount - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            in.position = restart(middle);
            readHeader();
            if (Bytes.compare(in.bytes, suffixOffset, suffixLength, target, offset, length) < least) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    /** Goes through entries without building their keys: it is enough to know how much of the target the last matched. */
    private int scanTo(byte[] target, int offset, int length, int least) {
        byte[] bytes = in.bytes;
        int matched = 0;
        while (in.position < in.limit) {
            readHeader();
            if (shared > matched) {
                // It keeps the byte at which the key before fell below the target.
                continue;
            }
            int from = offset + shared;
            int rest = length - shared;
            int common = Bytes.commonPrefix(bytes, suffixOffset, target, from, Math.min(suffixLength, rest));
            int order = Bytes.compareAt(common, bytes, suffixOffset, suffixLength, target, from, rest);
            if (order >= least) {
                reserveKey(shared + suffixLength);
                System.arraycopy(target, offset, key, 0, shared);
                appendSuffix();
                return Integer.signum(order);
            }
            matched = shared + common;
        }
        return -1;
    }

    private boolean moveToFirst(int region, boolean scanning) {
        valid = false;
        if (region == segment().index.count()) {
            return false;
        }
        try {
            load(region, scanning);
            in.position = loader.offset;
            keyLength = 0;
            readEntry();
        } catch (IndexOutOfBoundsException e) {
            throw malformed(e);
        }
        valid = true;
        return true;
    }

    private boolean moveToLast(int region) {
        valid = false;
        if (region < 0) {
            return false;
        }
        try {
            load(region, false);
        } catch (IndexOutOfBoundsException e) {
            throw malformed(e);
        }
        return moveBefore(in.limit);
    }

    /** Moves to the entry of the loaded region that ends at {@code end}, from the last restart before it. */
    private boolean moveBefore(int end) {
        try {
            int low = 0;
            for (int high = restartCount - 1; low < high; ) {
                int middle = (low + high + 1) >>> 1;
                if (restart(middle) < end) {
                    low = middle;
                } else {
                    high = middle - 1;
                }
            }
            in.position = restart(low);
            keyLength = 0;
            do {
                readEntry();
            } while (in.position < end);
        } catch (IndexOutOfBoundsException e) {
            throw malformed(e);
        }
        valid = true;
        return true;
    }

    private void load(int region, boolean scanning) {
        if (loose != null) {
            loose = null;
        } else if (region == loader.region) {
            return;
        }
        loader.load(segment(), region, scanning);
        int end = loader.offset + loader.length;
        in.bytes = loader.bytes;
        restartCount = Bytes.u16(in.bytes, end - 2);
        in.limit = end - 2 - 2 * restartCount;
        if (restartCount == 0 || in.limit <= loader.offset || restart(0) != loader.offset) {
            throw new IndexOutOfBoundsException("its restarts are impossible");
        }
    }

    private int restart(int number) {
        return loader.offset + Bytes.u16(in.bytes, in.limit + 2 * number);
    }

    @CompiledAlone
    private void readEntry() {
        readHeader();
        if (shared > keyLength) {
            throw new IndexOutOfBoundsException("a key shares more than the one before has");
        }
        reserveKey(shared + suffixLength);
        appendSuffix();
    }

    /** Decodes the next entry's fields but not its key, and steps past it. */
    private void readHeader() {
        int at = in.position;
        entryOffset = at;
        // Nearly all entries have two one-byte lengths, a tag of one or two bytes, and no epoch.
        long word = Bytes.i64(in.bytes, at);
        int more = (int) word >>> 23 & 1;
        int tag = ((int) word >>> 16 & 0x7F) | ((int) word >>> 24 & -more) << 7;
        if ((word & 0x8080) != 0 || (tag & (1 << 14 | RegionWriter.HAS_EPOCH)) != 0) {
            readLongHeader();
        } else {
            shared = (int) word & 0x7F;
            suffixLength = (int) word >>> 8 & 0x7F;
            valueLength = tag >>> RegionWriter.TAG_BITS;
            kind = tag & RegionWriter.KIND_MASK;
            epoch = 0;
            suffixOffset = at + 3 + more;
            in.position = suffixOffset + suffixLength + valueLength;
        }
        if (in.position > in.limit || kind > EntryKind.UPSERT) {
            throw new IndexOutOfBoundsException("an entry is impossible");
        }
    }

    private void readLongHeader() {
        shared = in.length();
        suffixLength = in.length();
        long tag = in.varint();
        kind = (int) tag & RegionWriter.KIND_MASK;
        epoch = (tag & RegionWriter.HAS_EPOCH) == 0 ? 0 : in.varint();
        suffixOffset = in.skip(suffixLength + (tag >>> RegionWriter.TAG_BITS));
        valueLength = (int) (tag >>> RegionWriter.TAG_BITS);
    }

    private void reserveKey(int length) {
        if (length > key.length - RegionLoader.SLACK_BYTES) {
            key = Arrays.copyOf(key, length + Math.min(length, 4096) + RegionLoader.SLACK_BYTES);
        }
    }

    private void appendSuffix() {
        if (suffixLength <= RegionLoader.SLACK_BYTES) {
            Bytes.putI64(key, shared, Bytes.i64(in.bytes, suffixOffset));
            Bytes.putI64(key, shared + 8, Bytes.i64(in.bytes, suffixOffset + 8));
        } else {
            System.arraycopy(in.bytes, suffixOffset, key, shared, suffixLength);
        }
        keyLength = shared + suffixLength;
    }

    public Segment segment() {
        if (segment == null) {
            throw new StorageException(StorageException.Kind.MISUSE, "the cursor has no segment");
        }
        return segment;
    }

    private StorageException malformed(IndexOutOfBoundsException cause) {
        int region = loader.region;
        valid = false;
        loader.clear();
        return segment().corrupt("region " + region + " is malformed (" + cause.getMessage() + ")");
    }
}
