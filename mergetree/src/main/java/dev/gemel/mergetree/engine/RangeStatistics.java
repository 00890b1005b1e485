package dev.gemel.mergetree.engine;

import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.entry.Source;
import dev.gemel.mergetree.view.TreeSources;
import dev.gemel.mergetree.view.TreeState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Estimates the size of a range of keys, and where to cut it, from what each of a tree's sources knows of it. */
final class RangeStatistics {
    /** A range whose sources hold no more entries than this is counted. */
    private static final int COUNTED_ENTRIES = 512;

    /** Makes up for what sums of fractions lose. */
    private static final double ROUNDING = 1e-6;

    /** There are at least this many samples for each part, so that the parts come out even. */
    private static final int SAMPLES_PER_PART = 4;

    /** A key, and about how many entries its source has between the sample before and it. */
    private record Sample(byte[] key, double entries) {}

    private RangeStatistics() {}

    static long estimateCount(TreeState tree, byte @Nullable [] low, byte @Nullable [] high) {
        TreeSources sources = new TreeSources(tree, true);
        double entries = 0;
        double gain = 0;
        try {
            sources.prepare();
            for (int i = 0; i < sources.merge.sourceCount(); i++) {
                Source.Estimate estimate = sources.merge.source(i).estimate(key(low), high == null ? null : key(high));
                entries += estimate.entries();
                gain += estimate.addedKeys();
            }
        } finally {
            sources.close();
        }
        return entries <= COUNTED_ENTRIES && tree.hasMergeData()
                ? count(null, tree, low, high)
                : Math.max(entries > 0 ? 1 : 0, Math.round(gain));
    }

    /** The exact count. {@code reads} is told what is read, unless it is null. */
    static long count(@Nullable ReadSet reads, TreeState tree, byte @Nullable [] low, byte @Nullable [] high) {
        TreeScanner scanner = new TreeScanner(reads, tree);
        try {
            return scanner.count(low, high);
        } finally {
            scanner.close();
        }
    }

    static List<byte[]> splitKeys(TreeState tree, byte @Nullable [] low, byte @Nullable [] high, int parts) {
        Key from = key(low);
        Key to = high == null ? null : key(high);
        TreeSources sources = new TreeSources(tree, true);
        List<Sample> samples = new ArrayList<>();
        double total = 0;
        try {
            sources.prepare();
            double[] entries = new double[sources.merge.sourceCount()];
            for (int i = 0; i < entries.length; i++) {
                entries[i] = sources.merge.source(i).estimate(from, to).entries();
                total += entries[i];
            }
            // Each source's count lags by up to a stride, and the lags add up.
            double stride = Math.max(1, total / parts / (SAMPLES_PER_PART + 2 * entries.length));
            for (int i = 0; i < entries.length; i++) {
                if (entries[i] > 0) {
                    sources.merge
                            .source(i)
                            .sample(from, to, stride, (key, share) -> samples.add(new Sample(key, share)));
                }
            }
        } finally {
            sources.close();
        }
        samples.sort((a, b) -> Arrays.compareUnsigned(a.key, b.key));
        return choose(samples, total / parts, parts, from.copy(), high);
    }

    private static List<byte[]> choose(
            List<Sample> samples, double size, int parts, byte[] low, byte @Nullable [] high) {
        List<byte[]> keys = new ArrayList<>();
        byte[] previous = low;
        double passed = 0;
        long part = 1;
        for (Sample sample : samples) {
            passed += sample.entries;
            long reached = (long) (passed / size + ROUNDING);
            if (reached >= part
                    && part < parts
                    && Arrays.compareUnsigned(sample.key, previous) > 0
                    && (high == null || Arrays.compareUnsigned(sample.key, high) < 0)) {
                keys.add(sample.key);
                previous = sample.key;
                part = reached + 1;
            }
        }
        return keys;
    }

    private static Key key(byte @Nullable [] bytes) {
        Key key = new Key();
        byte[] given = bytes != null ? bytes : new byte[0];
        key.set(given, 0, given.length);
        return key;
    }
}
