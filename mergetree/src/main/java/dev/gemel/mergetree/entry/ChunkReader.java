package dev.gemel.mergetree.entry;

import dev.gemel.mergetree.scan.EntryBatch;
import dev.gemel.mergetree.segment.Chunk;
import dev.gemel.mergetree.segment.EntryKind;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads one source forward, a chunk at a time, and keeps the newest visible entry of each key. */
final class ChunkReader {
    /** A seek is cheaper than stepping over more entries of one key than this. */
    private static final int MAX_SKIPPED_ENTRIES = 8;

    /** Up to this many entries of a leaf are worth finding, rather than copy it all. */
    private static final int FEW_ENTRIES = 16;

    final Chunk chunk = new Chunk();

    /** The current entry of the chunk. At its count, the chunk is used up. */
    int next;

    /** The {@link Key#head} of each entry, after {@link #findHeads}. */
    long[] heads = new long[0];

    /** The batch being filled has the bytes of the entries before this one. The shifts turn their offsets into its own. */
    int copiedEnd;

    int keyShift;
    int valueShift;

    private final Key last = new Key();
    private Source source;
    private Epochs epochs = Epochs.NONE;
    private long asOf;
    private byte @Nullable [] high;

    /** Whether the source's current entry has been dealt with. */
    private boolean taken;

    /** Whether {@link #last} is the last key that was taken, whose older entries may follow. */
    private boolean hasLast;

    private boolean ended;

    ChunkReader(Source source) {
        this.source = source;
    }

    /** Starts at the source's position, and ends before {@code end}. */
    void start(Source from, Resolver resolver, byte @Nullable [] end) {
        source = from;
        epochs = resolver.epochs;
        asOf = resolver.asOf;
        high = end;
        taken = false;
        hasLast = false;
        ended = !from.valid;
        next = 0;
        chunk.restart();
    }

    boolean isUsedUp() {
        return next == chunk.count;
    }

    /** Reads the next chunk, and returns false if there is none. */
    @CompiledAlone
    boolean refill() {
        chunk.clear();
        next = 0;
        copiedEnd = 0;
        if (ended || (taken && !source.next()) || !skipOlderEntries()) {
            ended = true;
            return false;
        }
        taken = true;
        if (source.decode(chunk)) {
            copyKey(chunk.count - 1, last);
            hasLast = true;
        } else {
            gather();
        }
        if (high != null && chunk.count > 0 && compare(chunk.count - 1, high) >= 0) {
            chunk.count = countBelow(high);
            ended = true;
        }
        return chunk.count > 0;
    }

    /**
     * With the chunk used up: steps over whole leaves or segments of puts below the bound, and returns how many. If there
     * were any, {@code reached} gets the last key.
     */
    long pass(long most, byte @Nullable [] bound, Key reached) {
        long passed = ended || !taken ? 0 : source.pass(most, bound != null ? bound : high);
        if (passed > 0) {
            reached.set(source.key, source.keyOffset, source.keyLength);
        }
        return passed;
    }

    /** Moves the source past the entries of the last key taken, and returns whether it is then on an entry. */
    private boolean skipOlderEntries() {
        for (int skipped = 0; hasLast && source.isAt(last); skipped++) {
            if (skipped < MAX_SKIPPED_ENTRIES) {
                source.next();
            } else {
                source.seekAbove(last, false);
            }
        }
        return source.valid;
    }

    private void gather() {
        int size = 0;
        while (skipOlderEntries()) {
            if (epochs.isVisible(source.epoch(), asOf)) {
                int kind = source.kind();
                int valueLength = kind == EntryKind.PUT ? source.valueLength() : 0;
                long length = (long) source.keyLength + valueLength;
                if (chunk.count > 0 && size + length > Chunk.GATHERED_BYTES) {
                    taken = false;
                    return;
                }
                last.set(source.key, source.keyOffset, source.keyLength);
                hasLast = true;
                if (valueLength > Chunk.HUGE_VALUE_BYTES) {
                    chunk.missingBytes = valueLength - Chunk.GATHERED_BYTES;
                    copyEntry(kind, Chunk.GATHERED_BYTES, 0);
                    return;
                } else if (length > Chunk.GATHERED_BYTES) {
                    chunk.keys = last.bytes;
                    chunk.values = source.valueArray();
                    chunk.add(kind, 0, last.length, source.valueOffset(), valueLength);
                    return;
                }
                size = copyEntry(kind, valueLength, size);
                if (chunk.count == chunk.limit) {
                    return;
                }
            } else if (high != null && isSourceAtOrAbove(high)) {
                break;
            }
            source.next();
        }
        ended = true;
    }

    private int copyEntry(int kind, int valueLength, int at) {
        int valueStart = at + last.length;
        byte[] own = chunk.ownBytes(valueStart + valueLength);
        if (chunk.keys != own || chunk.values != own) {
            chunk.keys = own;
            chunk.values = own;
        }
        System.arraycopy(last.bytes, 0, own, at, last.length);
        System.arraycopy(source.valueArray(), source.valueOffset(), own, valueStart, valueLength);
        chunk.add(kind, at, last.length, valueStart, valueLength);
        return valueStart + valueLength;
    }

    private boolean isSourceAtOrAbove(byte[] bound) {
        int from = source.keyOffset;
        return Arrays.compareUnsigned(source.key, from, from + source.keyLength, bound, 0, bound.length) >= 0;
    }

    private int compare(int entry, byte[] key) {
        return Arrays.compareUnsigned(chunk.keys, chunk.keyStarts[entry], chunk.keyEnds[entry], key, 0, key.length);
    }

    private int countBelow(byte[] bound) {
        int low = 0;
        for (int end = chunk.count - 1; low < end; ) {
            int middle = (low + end) >>> 1;
            if (compare(middle, bound) < 0) {
                low = middle + 1;
            } else {
                end = middle;
            }
        }
        return low;
    }

    void findHeads() {
        if (heads.length < chunk.count) {
            heads = new long[chunk.limit];
        }
        byte[] keys = chunk.keys;
        int[] starts = chunk.keyStarts;
        int[] ends = chunk.keyEnds;
        long[] found = heads;
        for (int i = 0, count = chunk.count; i < count; i++) {
            found[i] = Key.head(keys, starts[i], ends[i] - starts[i]);
        }
    }

    /** Orders one of the chunk's entries against another reader's current one. Both need their heads. */
    int compare(int entry, ChunkReader other) {
        long head = heads[entry];
        long otherHead = other.heads[other.next];
        if (head != otherHead) {
            return head < otherHead ? -1 : 1;
        } else if (Key.isWhole(head)) {
            return 0;
        }
        int start = chunk.keyStarts[entry];
        int otherStart = other.chunk.keyStarts[other.next];
        return Key.compareTails(
                chunk.keys,
                start,
                chunk.keyEnds[entry] - start,
                other.chunk.keys,
                otherStart,
                other.chunk.keyEnds[other.next] - otherStart);
    }

    void copyKey(int entry, Key into) {
        into.set(chunk.keys, chunk.keyStarts[entry], chunk.keyEnds[entry] - chunk.keyStarts[entry]);
    }

    /** Gives the batch the bytes of as many entries as it can still take, in one piece. Returns false if it is full. */
    @CompiledAlone
    boolean copyTo(EntryBatch batch, int mostEntries, boolean withKeys) {
        int end = Math.min(chunk.count, next + mostEntries);
        boolean together = chunk.keys == chunk.values;
        int[] starts = together ? chunk.keyStarts : chunk.valueStarts;
        int from = starts[next];
        int to = chunk.valueEnds[end - 1];
        if (!chunk.inOrder && end - next > FEW_ENTRIES) {
            from = 0;
            to = chunk.values.length;
        } else if (!chunk.inOrder) {
            for (int i = next; i < end; i++) {
                from = Math.min(from, starts[i]);
                to = Math.max(to, chunk.valueEnds[i]);
            }
        }
        int keysFrom = chunk.keyStarts[next];
        int keyBytes = !together && (withKeys || chunk.missingBytes > 0) ? chunk.keyEnds[end - 1] - keysFrom : 0;
        if (!batch.hasRoom((long) to - from + keyBytes)) {
            return false;
        }
        keyShift = batch.append(chunk.keys, keysFrom, keyBytes) - keysFrom;
        valueShift = batch.append(chunk.values, from, to - from) - from;
        keyShift = together ? valueShift : keyShift;
        copiedEnd = end;
        return true;
    }
}
