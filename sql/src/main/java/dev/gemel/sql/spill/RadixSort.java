package dev.gemel.sql.spill;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.value.Words;
import java.util.Arrays;

/**
 * A stable sort of keys of which none is a prefix of another. It works on eight bytes of each key at a time, held
 * beside its number, so that it seldom touches the keys themselves.
 */
final class RadixSort {

    private static final int INSERTION_LIMIT = 40;

    /** Past this many equal bytes, comparing whole keys is quicker, and bounds the recursion. */
    private static final int MAX_DEPTH = 64;

    private final Arena arena;
    private final int[] order;
    private final int[] spareOrder;
    private final long[] words;
    private final long[] spareWords;

    private RadixSort(Arena arena, int stride) {
        this.arena = arena;
        int count = arena.count() / stride;
        order = new int[count];
        spareOrder = new int[count];
        words = new long[count];
        spareWords = new long[count];
        for (int i = 0; i < count; i++) {
            order[i] = i * stride;
        }
    }

    /** The indexes of every {@code stride}th string, in the order of those strings. */
    static int[] order(Arena arena, int stride) {
        RadixSort sort = new RadixSort(arena, stride);
        sort.fromDepth(0, sort.order.length, 0);
        return sort.order;
    }

    /** Whether those strings are in order as they are. It stops at the first that is not. */
    static boolean isSorted(Arena arena, int stride) {
        for (int i = stride; i < arena.count(); i += stride) {
            if (compare(arena, i - stride, i) > 0) {
                return false;
            }
        }
        return true;
    }

    private void fromDepth(int from, int to, int depth) {
        if (depth >= MAX_DEPTH) {
            mergeSort(from, to);
            return;
        }
        boolean anyLeft = false;
        for (int i = from; i < to; i++) {
            int remain = arena.length(order[i]) - depth;
            anyLeft |= remain > 0;
            words[i] = Words.at(arena.bytes, arena.start(order[i]) + depth, remain);
        }
        if (anyLeft) {
            byWords(from, to, depth);
        }
    }

    @CompiledAlone
    private void byWords(int from, int to, int depth) {
        if (to - from <= INSERTION_LIMIT) {
            insertionSort(from, to);
            return;
        }
        long differing = 0;
        for (int i = from + 1; i < to; i++) {
            differing |= words[i] ^ words[from];
        }
        if (differing == 0) {
            fromDepth(from, to, depth + 8);
            return;
        }
        int shift = Math.max(0, 56 - Long.numberOfLeadingZeros(differing));
        int[] ends = new int[257];
        for (int i = from; i < to; i++) {
            ends[((int) (words[i] >>> shift) & 0xFF) + 1]++;
        }
        ends[0] = from;
        for (int b = 1; b <= 256; b++) {
            ends[b] += ends[b - 1];
        }
        for (int i = from; i < to; i++) {
            int place = ends[(int) (words[i] >>> shift) & 0xFF]++;
            spareWords[place] = words[i];
            spareOrder[place] = order[i];
        }
        System.arraycopy(spareWords, from, words, from, to - from);
        System.arraycopy(spareOrder, from, order, from, to - from);
        for (int b = 0, start = from; b < 256; start = ends[b++]) {
            if (ends[b] - start > 1) {
                byWords(start, ends[b], depth);
            }
        }
    }

    private void insertionSort(int from, int to) {
        for (int i = from + 1; i < to; i++) {
            long word = words[i];
            int index = order[i];
            int j = i;
            for (;
                    j > from
                            && (words[j - 1] == word
                                    ? compare(order[j - 1], index) > 0
                                    : Long.compareUnsigned(words[j - 1], word) > 0);
                    j--) {
                words[j] = words[j - 1];
                order[j] = order[j - 1];
            }
            words[j] = word;
            order[j] = index;
        }
    }

    private void mergeSort(int from, int to) {
        if (to - from < 2) {
            return;
        }
        int middle = (from + to) >>> 1;
        mergeSort(from, middle);
        mergeSort(middle, to);
        System.arraycopy(order, from, spareOrder, from, to - from);
        for (int left = from, right = middle, i = from; i < to; i++) {
            boolean takeLeft = right == to || (left < middle && compare(spareOrder[left], spareOrder[right]) <= 0);
            order[i] = spareOrder[takeLeft ? left++ : right++];
        }
    }

    private int compare(int a, int b) {
        return compare(arena, a, b);
    }

    private static int compare(Arena arena, int a, int b) {
        return Arrays.compareUnsigned(
                arena.bytes, arena.start(a), arena.start(a + 1), arena.bytes, arena.start(b), arena.start(b + 1));
    }
}
