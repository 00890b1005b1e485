package dev.gemel.sql.spill;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.RecordReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stable external sort of {@linkplain KeyWriter keys} with payloads. Add entries, call {@link #sort}, read them with
 * {@link #next}, and {@link #clear} to release the file or to start again.
 */
public final class Sorter implements Holder {
    /** What sorting needs for each entry beside the entry itself. */
    private static final int SORT_BYTES = 24;

    private static final int MIN_TOP_BATCH = 32;

    /** From this size on, entries are moved into their order, so that reading them does not miss the cache for each. */
    private static final int MIN_ARRANGED_BYTES = 1 << 22;

    private static final SortedRun NO_ENTRY = new SortedRun.InMemory(new Arena(), null);

    private final SpillSpace space;
    private final Allowance allowance;

    /** The entries after those of the runs: keys at even indexes, each followed by its payload. */
    private Arena entries = new Arena();

    private final List<SortedRun> runs = new ArrayList<>();
    private long runBytes;
    private @Nullable RunFile file;
    private final List<Sorter> absorbed = new ArrayList<>();

    private long wanted = Long.MAX_VALUE;

    /** Once {@link #wanted} entries are known, the key of the last of them. */
    private byte @Nullable [] cutoff;

    private @Nullable RunMerge merge;
    private SortedRun current = NO_ENTRY;

    public Sorter(SpillSpace space) {
        this.space = space;
        this.allowance = new Allowance(space, this);
    }

    /** Until the next {@link #clear}, only that many first entries will be read. */
    public void keepOnly(long count) {
        wanted = Math.max(1, count);
    }

    public long wanted() {
        return wanted;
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
        entries.add(key);
        entries.add(payload);
        int count = entries.count() / 2;
        if (count >= MIN_TOP_BATCH && count / 2 >= wanted) {
            keepBest();
        } else if (!allowance.covers(runBytes + entries.sizeBytes() + (long) SORT_BYTES * count)) {
            makeRoom(count);
        }
    }

    private void keepBest() {
        entries = arranged(RadixSort.order(entries, 2), (int) wanted);
        cutoff = Arrays.copyOfRange(
                entries.bytes, entries.start(entries.count() - 2), entries.start(entries.count() - 1));
    }

    private Arena arranged(int[] order, int count) {
        Arena kept = new Arena();
        if (count == order.length) {
            kept.makeRoom(entries.start(entries.count()), entries.count());
        }
        for (int i = 0; i < count; i++) {
            kept.add(entries.bytes, entries.start(order[i]), entries.length(order[i]));
            kept.add(entries.bytes, entries.start(order[i] + 1), entries.length(order[i] + 1));
        }
        return kept;
    }

    /** Each run needs a buffer in the end, so the more there are, the longer a run may be whatever the budget says. */
    private void makeRoom(int count) {
        long least = runBytes + (runs.size() + 16L) * 2 * RunFile.MIN_READ_BYTES;
        if (allowance.granted() < least) {
            allowance.require(2 * least);
        } else if (count / 2 >= wanted) {
            keepBest();
        } else {
            spill();
        }
    }

    private void spill() {
        if (file == null) {
            file = new RunFile(space.temporaryFile());
        }
        runs.add(file.write(entries, RadixSort.order(entries, 2)));
        entries.rewind();
    }

    /** Sorts the entries so far. More may follow. This is the part of {@link #sort} that a worker can do. */
    public void endRun() {
        if (entries.count() == 0) {
            return;
        }
        if (file != null) {
            spill();
            entries.clear();
            long buffers = Math.min(allowance.granted() / 4, (long) runs.size() * RunFile.MAX_READ_BYTES);
            file.readBytes = (int) Math.max(RunFile.MIN_READ_BYTES, buffers / runs.size());
            allowance.release();
            allowance.require(runBytes + (long) runs.size() * file.readBytes);
            return;
        }
        int[] order = order();
        runBytes += entries.sizeBytes();
        runs.add(
                order == null || entries.sizeBytes() < MIN_ARRANGED_BYTES
                        ? new SortedRun.InMemory(entries, order)
                        : new SortedRun.InMemory(arranged(order, order.length), null));
        entries = new Arena();
    }

    /** Null if the entries are in order as they are. */
    private int @Nullable [] order() {
        return RadixSort.isSorted(entries, 2) ? null : RadixSort.order(entries, 2);
    }

    /** Takes over the entries of another sorter, as though they were added now. */
    public void absorb(Sorter later) {
        endRun();
        later.endRun();
        runs.addAll(later.runs);
        absorbed.add(later);
    }

    @CompiledAlone
    public void sort() {
        if (runs.isEmpty() && entries.sizeBytes() < MIN_ARRANGED_BYTES) {
            current = new SortedRun.InMemory(entries, order());
        } else {
            endRun();
            merge = new RunMerge(runs);
        }
    }

    @SuppressWarnings("ReferenceEquality") // spares the collector's barrier
    public boolean next() {
        if (merge == null) {
            return current.advance();
        }
        SortedRun run = merge.next();
        if (run != null && run != current) {
            current = run;
        }
        return run != null;
    }

    /** Holds the current key and payload until the next move. */
    public byte[] array() {
        return current.array;
    }

    public int keyOffset() {
        return current.keyOffset;
    }

    public int keyLength() {
        return current.keyLength;
    }

    public int payloadOffset() {
        return current.keyOffset + current.keyLength;
    }

    public int payloadLength() {
        return current.payloadLength;
    }

    /** Points the reader at the current payload. */
    public RecordReader payload(RecordReader reader) {
        reader.reset(array(), payloadOffset(), payloadLength());
        return reader;
    }

    /** Compares the current key with another. */
    public int compareKey(ByteSink other) {
        return Arrays.compareUnsigned(array(), keyOffset(), payloadOffset(), other.array(), 0, other.length());
    }

    /** Replaces the content of {@code into} with the current key. */
    public void copyKey(ByteSink into) {
        into.clear();
        into.append(array(), keyOffset(), keyLength());
    }

    @Override
    public void clear() {
        entries.clear();
        runs.clear();
        runBytes = 0;
        merge = null;
        current = NO_ENTRY;
        wanted = Long.MAX_VALUE;
        cutoff = null;
        allowance.release();
        while (!absorbed.isEmpty()) {
            absorbed.remove(absorbed.size() - 1).clear();
        }
        RunFile spilled = file;
        file = null;
        if (spilled != null) {
            spilled.close();
        }
    }
}
