package dev.gemel.mergetree.memory;

import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.entry.Source;
import dev.gemel.mergetree.segment.EntryKind;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Reads a slice of a buffer. */
public final class BufferSource extends Source {
    private static final Run[] NO_RUNS = new Run[0];

    /** An old snapshot that sees less than this share of the shared runs sorts its own, rather than skip the rest. */
    private static final int MIN_VISIBLE_SHARE = 4;

    private static final int SAMPLED_KINDS = 32;

    private final Entry entry = new Entry();
    private final Key found = new Key();
    private @Nullable Buffer buffer;
    private @Nullable BufferIndex index;
    private int to;
    private byte[] bytes = NOTHING;
    private int offset;

    /** The place in the hash index after a {@link #find}, and 0 after a seek. */
    private long chain;

    private Run[] runs = NO_RUNS;
    private int[] places = new int[0];
    private int currentRun;

    public void open(Slice slice) {
        buffer = slice.buffer();
        index = buffer.indexFrom(slice.from());
        to = slice.to();
        leave();
    }

    /** Takes in what was since appended to a private buffer. The source must then seek. */
    public void extend() {
        to = Objects.requireNonNull(buffer).size();
    }

    /** Lets go of the buffer, which is large and would otherwise outlive its flush. */
    public void close() {
        buffer = null;
        index = null;
        bytes = NOTHING;
        runs = NO_RUNS;
        forgetKey();
    }

    @Override
    public boolean find(Key target, long hash) {
        return follow(index().find(target, hash, to));
    }

    private boolean follow(long link) {
        chain = link;
        if (link == 0) {
            return leave();
        }
        bytes = Objects.requireNonNull(buffer).bytes();
        return landAt((int) link);
    }

    @Override
    public boolean seekAbove(Key target, boolean inclusive) {
        loadRuns();
        return searchAbove(target, inclusive);
    }

    private boolean searchAbove(Key target, boolean inclusive) {
        for (int i = 0; i < runs.length; i++) {
            places[i] = visibleFrom(runs[i], runs[i].search(target, inclusive, bytes, entry));
        }
        return select();
    }

    @Override
    public boolean seekBelow(@Nullable Key target, boolean inclusive) {
        loadRuns();
        Run best = null;
        int bestPlace = 0;
        for (Run run : runs) {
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
        return searchAbove(found, true);
    }

    @Override
    @CompiledAlone
    public boolean next() {
        if (chain != 0) {
            return follow(index().older(chain));
        }
        int place = places[currentRun] + 1;
        if (place % Entry.PREFETCH_ENTRIES == 0) {
            entry.prefetch(bytes, runs[currentRun].offsets, place);
        }
        places[currentRun] = visibleFrom(runs[currentRun], place);
        return select();
    }

    /** It does not know which puts replace others, and takes each for a new key. */
    @Override
    public Estimate estimate(Key low, @Nullable Key high) {
        loadRuns();
        double entries = 0;
        double addedKeys = 0;
        for (Run run : runs) {
            int first = run.search(low, true, bytes, entry);
            int count = Math.max(0, end(run, high) - first);
            int samples = Math.min(count, SAMPLED_KINDS);
            for (int i = 0; i < samples; i++) {
                int at = run.offsets[first + (int) ((2L * i + 1) * count / (2L * samples))];
                if (at < to) {
                    entry.read(bytes, at);
                    entries += (double) count / samples;
                    addedKeys += (entry.kind() == EntryKind.DELETE ? -1.0 : 1.0) * count / samples;
                }
            }
        }
        return new Estimate(entries, addedKeys);
    }

    @Override
    public void sample(Key low, @Nullable Key high, double stride, ObjDoubleConsumer<byte[]> sink) {
        loadRuns();
        int step = (int) Math.min(stride, 1 << 30);
        for (Run run : runs) {
            int end = end(run, high);
            for (int place = run.search(low, true, bytes, entry) + step; place < end; place += step) {
                if (run.offsets[place] < to) {
                    entry.read(bytes, run.offsets[place]);
                    sink.accept(Arrays.copyOfRange(bytes, entry.keyOffset, entry.valueOffset()), step);
                }
            }
        }
    }

    private int end(Run run, @Nullable Key high) {
        return high == null ? run.size() : run.search(high, true, bytes, entry);
    }

    private void loadRuns() {
        Buffer source = Objects.requireNonNull(buffer);
        int from = index().from;
        chain = 0;
        runs = index().runs(to);
        if (runs.length > 0 && (runs[runs.length - 1].end - from) / MIN_VISIBLE_SHARE > to - from) {
            index = new BufferIndex(source, from);
            runs = index.runs(to);
        }
        bytes = source.bytes();
        if (places.length < runs.length) {
            places = new int[runs.length];
        }
    }

    private int visibleFrom(Run run, int place) {
        while (place < run.size() && run.offsets[place] >= to) {
            place++;
        }
        return place;
    }

    private boolean select() {
        int best = -1;
        for (int i = 0; i < runs.length; i++) {
            if (places[i] < runs[i].size()
                    && (best < 0 || runs[i].compare(places[i], runs[best], places[best], bytes, entry) <= 0)) {
                best = i;
            }
        }
        if (best < 0) {
            return leave();
        }
        currentRun = best;
        return landAt(runs[best].offsets[places[best]]);
    }

    private boolean landAt(int at) {
        offset = at;
        entry.read(bytes, at);
        return land(bytes, entry.keyOffset, entry.keyLength);
    }

    private BufferIndex index() {
        return Objects.requireNonNull(index);
    }

    @Override
    public int kind() {
        return entry.kind();
    }

    @Override
    public long epoch() {
        return entry.epoch;
    }

    @Override
    public byte[] valueArray() {
        return bytes;
    }

    @Override
    public int valueOffset() {
        return entry.valueOffset();
    }

    @Override
    public int valueLength() {
        return entry.valueLength;
    }

    @Override
    public byte @Nullable [] remembered() {
        return index().remembered(offset);
    }

    @Override
    public int mark() {
        return offset;
    }

    @Override
    public void remember(int mark, byte[] value) {
        index().remember(mark, value);
    }
}
