package dev.gemel.sql.spill;

import dev.gemel.sql.value.Words;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Merges sorted runs. Among equal keys the earlier run comes first, which keeps a sort stable. */
final class RunMerge {
    private final SortedRun[] runs;

    /** By run, the first eight bytes of its key. */
    private final long[] words;

    /** A binary heap of the runs that have entries left. */
    private final int[] heap;

    private int size;
    private boolean started;

    RunMerge(List<SortedRun> all) {
        runs = all.toArray(new SortedRun[0]);
        words = new long[runs.length];
        heap = new int[runs.length];
        for (int run = 0; run < runs.length; run++) {
            if (advance(run)) {
                heap[size++] = run;
            }
        }
        for (int i = size / 2 - 1; i >= 0; i--) {
            sink(i);
        }
    }

    private boolean advance(int number) {
        SortedRun run = runs[number];
        boolean more = run.advance();
        words[number] = more ? Words.at(run.array, run.keyOffset, run.keyLength) : 0;
        return more;
    }

    /** The run that is on the next entry, or null at the end. */
    @Nullable
    SortedRun next() {
        if (started && size > 0) {
            if (!advance(heap[0])) {
                heap[0] = heap[--size];
            }
            sink(0);
        }
        started = true;
        if (size == 0) {
            return null;
        }
        runs[heap[0]].complete();
        return runs[heap[0]];
    }

    private void sink(int from) {
        int run = heap[from];
        int at = from;
        for (int child = 2 * at + 1; child < size; child = 2 * at + 1) {
            child += child + 1 < size && isBefore(heap[child + 1], heap[child]) ? 1 : 0;
            if (!isBefore(heap[child], run)) {
                break;
            }
            heap[at] = heap[child];
            at = child;
        }
        heap[at] = run;
    }

    private boolean isBefore(int first, int second) {
        if (words[first] != words[second]) {
            return Long.compareUnsigned(words[first], words[second]) < 0;
        }
        SortedRun a = runs[first];
        SortedRun b = runs[second];
        int order = Arrays.compareUnsigned(
                a.array, a.keyOffset, a.keyOffset + a.keyLength, b.array, b.keyOffset, b.keyOffset + b.keyLength);
        return order != 0 ? order < 0 : first < second;
    }
}
