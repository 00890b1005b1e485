package dev.gemel.sql.spill;

import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.RecordReader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A stable external sort of {@linkplain KeyWriter keys} with payloads. Add entries, call {@link #sort}, read them with
 * {@link #next}, and {@link #clear} to release the file or to start again.
 */
public final class Sorter {
    /** What sorting needs for each entry beside the entry itself. */
    private static final int SORT_BYTES = 24;

    private static final int MIN_TOP_BATCH = 256;
    private static final int[] NONE = {};

    private final SpillSpace space;

    /** Keys at even indexes, each followed by its payload. */
    private Arena entries = new Arena();

    private @Nullable SortedRuns runs;
    private int[] order = NONE;
    private int position;
    private long wanted = Long.MAX_VALUE;

    /** Once {@link #wanted} entries are known, the key of the last of them. */
    private byte @Nullable [] cutoff;

    private byte[] array = {};
    private int keyOffset;
    private int keyLength;
    private int payloadLength;

    public Sorter(SpillSpace space) {
        this.space = space;
    }

    /** Until the next {@link #clear}, only that many first entries will be read. */
    public void keepOnly(long count) {
        wanted = Math.max(1, count);
    }

    /** The key of the last entry that can still be wanted, once that is known. The array is never changed. */
    public byte @Nullable [] cutoff() {
        return cutoff;
    }

    /** Whether no key that starts with these terms can be among those wanted. */
    public boolean rejects(ByteSink prefix) {
        byte[] limit = cutoff;
        if (limit == null) {
            return false;
        }
        byte[] key = prefix.array();
        for (int i = 0; i < Math.min(prefix.length(), limit.length); i++) {
            if (key[i] != limit[i]) {
                return (key[i] & 0xFF) > (limit[i] & 0xFF);
            }
        }
        return prefix.length() == limit.length;
    }

    public void add(ByteSink key, ByteSink payload) {
        entries.add(key.array(), 0, key.length());
        entries.add(payload.array(), 0, payload.length());
        int count = entries.count() / 2;
        if (count >= MIN_TOP_BATCH && count / 2 >= wanted) {
            keepBest();
        } else if (entries.sizeBytes() + (long) SORT_BYTES * count > space.memoryBudgetBytes()) {
            spill();
        }
    }

    private void keepBest() {
        int[] best = RadixSort.order(entries, 2);
        Arena kept = new Arena();
        for (int i = 0; i < wanted; i++) {
            kept.add(entries.bytes, entries.start(best[i]), entries.length(best[i]));
            kept.add(entries.bytes, entries.start(best[i] + 1), entries.length(best[i] + 1));
        }
        entries = kept;
        cutoff = Arrays.copyOfRange(kept.bytes, kept.start(kept.count() - 2), kept.start(kept.count() - 1));
    }

    private void spill() {
        if (runs == null) {
            runs = new SortedRuns(space.temporaryFile());
        }
        runs.write(entries, RadixSort.order(entries, 2));
        entries.rewind();
    }

    public void sort() {
        SortedRuns spilled = runs;
        if (spilled == null) {
            order = RadixSort.order(entries, 2);
            position = 0;
        } else {
            spill();
            entries.clear();
            spilled.startMerge(space.memoryBudgetBytes());
        }
    }

    public boolean next() {
        if (runs != null) {
            SortedRuns.Run run = runs.next();
            return run != null && show(run.buffer, run.keyOffset, run.keyLength, run.payloadLength);
        }
        if (position == order.length) {
            return false;
        }
        int index = order[position++];
        return show(entries.bytes, entries.start(index), entries.length(index), entries.length(index + 1));
    }

    private boolean show(byte[] bytes, int offset, int key, int payload) {
        array = bytes;
        keyOffset = offset;
        keyLength = key;
        payloadLength = payload;
        return true;
    }

    /** Holds the current key and payload until the next move. */
    public byte[] array() {
        return array;
    }

    public int keyOffset() {
        return keyOffset;
    }

    public int keyLength() {
        return keyLength;
    }

    public int payloadOffset() {
        return keyOffset + keyLength;
    }

    public int payloadLength() {
        return payloadLength;
    }

    /** Points the reader at the current payload. */
    public RecordReader payload(RecordReader reader) {
        reader.reset(array, payloadOffset(), payloadLength);
        return reader;
    }

    /** Compares the current key with another. */
    public int compareKey(ByteSink other) {
        return Arrays.compareUnsigned(array, keyOffset, keyOffset + keyLength, other.array(), 0, other.length());
    }

    /** Replaces the content of {@code into} with the current key. */
    public void copyKey(ByteSink into) {
        into.clear();
        into.append(array, keyOffset, keyLength);
    }

    public void clear() {
        entries.clear();
        array = entries.bytes;
        order = NONE;
        position = 0;
        wanted = Long.MAX_VALUE;
        cutoff = null;
        SortedRuns spilled = runs;
        runs = null;
        if (spilled != null) {
            spilled.close();
        }
    }
}
