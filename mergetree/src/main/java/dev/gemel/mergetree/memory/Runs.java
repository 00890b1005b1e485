package dev.gemel.mergetree.memory;

import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.entry.Source.Estimate;
import dev.gemel.mergetree.segment.EntryKind;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The sorted runs of a buffer's index at one time, oldest first. It is immutable. */
final class Runs {
    private static final int SAMPLED_KINDS = 32;

    final WeakReference<Runs> handle = new WeakReference<>(this);
    final Run[] all;
    private final Buffer buffer;

    Runs(Buffer buffer, Run[] all) {
        this.buffer = buffer;
        this.all = all;
    }

    byte[] bytes() {
        return buffer.bytes();
    }

    /** For the entries before an offset. It does not know which puts replace others, and takes each for a new key. */
    Estimate estimate(Key low, @Nullable Key high, int to) {
        Entry entry = new Entry();
        byte[] bytes = bytes();
        double entries = 0;
        double addedKeys = 0;
        for (Run run : all) {
            int first = run.search(low, true, bytes, entry);
            int count = Math.max(0, end(run, high, entry) - first);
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

    void sample(Key low, @Nullable Key high, int to, double stride, ObjDoubleConsumer<byte[]> sink) {
        Entry entry = new Entry();
        byte[] bytes = bytes();
        int step = (int) Math.min(stride, 1 << 30);
        for (Run run : all) {
            int end = end(run, high, entry);
            for (int place = run.search(low, true, bytes, entry) + step; place < end; place += step) {
                if (run.offsets[place] < to) {
                    entry.read(bytes, run.offsets[place]);
                    sink.accept(Arrays.copyOfRange(bytes, entry.keyOffset, entry.valueOffset()), step);
                }
            }
        }
    }

    private int end(Run run, @Nullable Key high, Entry entry) {
        return high == null ? run.size() : run.search(high, true, bytes(), entry);
    }
}
