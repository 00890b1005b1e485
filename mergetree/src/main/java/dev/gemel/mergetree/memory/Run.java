package dev.gemel.mergetree.memory;

import dev.gemel.mergetree.entry.Key;
import java.util.Arrays;

/** The entries of one stretch of a buffer, sorted by key and then newest first. It is immutable. */
final class Run {
    final long[] heads;
    final int[] offsets;

    /** Where the stretch ends. It starts where the run before it ends. */
    final int end;

    private Run(long[] heads, int[] offsets, int end) {
        this.heads = heads;
        this.offsets = offsets;
        this.end = end;
    }

    static Run sort(byte[] bytes, int from, int to, Entry entry) {
        int count = 0;
        for (int at = from; at < to; at = entry.read(bytes, at)) {
            count++;
        }
        long[] heads = new long[count];
        int[] offsets = new int[count];
        // The sort is stable, so filling from the end puts a key's newest entry first.
        for (int i = count - 1, at = from; i >= 0; i--) {
            offsets[i] = at;
            at = entry.read(bytes, at);
            heads[i] = Key.head(bytes, entry.keyOffset, entry.keyLength);
        }
        if (count > 1) {
            new RunSort(bytes, heads, offsets, entry).sort();
        }
        return new Run(heads, offsets, to);
    }

    int size() {
        return offsets.length;
    }

    /** Joins this run and the one that follows it in the buffer. */
    Run merge(Run newer, byte[] bytes, Entry entry) {
        long[] allHeads = new long[size() + newer.size()];
        int[] allOffsets = new int[allHeads.length];
        for (int out = 0, i = 0, j = 0; out < allHeads.length; out++) {
            if (j == newer.size() || (i < size() && compare(i, newer, j, bytes, entry) < 0)) {
                allHeads[out] = heads[i];
                allOffsets[out] = offsets[i++];
            } else {
                allHeads[out] = newer.heads[j];
                allOffsets[out] = newer.offsets[j++];
            }
        }
        return new Run(allHeads, allOffsets, newer.end);
    }

    /** This run without the entries from an offset on. */
    Run before(int limit) {
        long[] keptHeads = new long[size()];
        int[] keptOffsets = new int[size()];
        int count = 0;
        for (int i = 0; i < size(); i++) {
            if (offsets[i] < limit) {
                keptHeads[count] = heads[i];
                keptOffsets[count++] = offsets[i];
            }
        }
        return new Run(Arrays.copyOf(keptHeads, count), Arrays.copyOf(keptOffsets, count), limit);
    }

    int compare(int index, Run other, int otherIndex, byte[] bytes, Entry entry) {
        long head = heads[index];
        if (head != other.heads[otherIndex]) {
            return head < other.heads[otherIndex] ? -1 : 1;
        }
        return Key.isWhole(head) ? 0 : entry.compareTails(bytes, offsets[index], other.offsets[otherIndex]);
    }

    /** The index of the first entry above the key, or at it too if {@code inclusive}. */
    int search(Key key, boolean inclusive, byte[] bytes, Entry entry) {
        int least = inclusive ? 0 : 1;
        int low = 0;
        for (int high = size(); low < high; ) {
            int middle = (low + high) >>> 1;
            int order = Long.compare(heads[middle], key.head);
            if (order == 0 && !Key.isWhole(key.head)) {
                order = entry.compareTail(bytes, offsets[middle], key.bytes, 0, key.length);
            }
            if (order < least) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
