package dev.gemel.mergetree.memory;

import dev.gemel.mergetree.entry.Key;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.Arrays;

/**
 * A stable radix sort of entries by their heads, most significant byte first. The keys themselves, which lie all over
 * the buffer, are touched only where heads tie: then the next seven bytes become the heads of that group.
 */
final class RunSort {
    private static final int MAX_INSERTION_SORT = 40;

    /** Groups that still tie this deep into their keys are sorted by comparison, which bounds the recursion. */
    private static final int MAX_DEPTH_BYTES = 8 * Key.HEAD_BYTES;

    private final byte[] bytes;
    private final long[] heads;
    private final int[] offsets;
    private final Entry entry;
    private final long[] spareHeads;
    private final int[] spareOffsets;
    private int prefetchedTo;

    RunSort(byte[] bytes, long[] heads, int[] offsets, Entry entry) {
        this.bytes = bytes;
        this.heads = heads;
        this.offsets = offsets;
        this.entry = entry;
        this.spareHeads = new long[heads.length];
        this.spareOffsets = new int[heads.length];
    }

    void sort() {
        sort(0, heads.length, 0);
    }

    private void sort(int from, int to, int depth) {
        sortByHead(from, to);
        for (int start = from, end; start < to; start = end) {
            long head = heads[start];
            end = start + 1;
            while (end < to && heads[end] == head) {
                end++;
            }
            if (end - start > 1 && !Key.isWhole(head)) {
                breakTie(start, end, depth + Key.HEAD_BYTES);
                Arrays.fill(heads, start, end, head);
            }
        }
    }

    private void breakTie(int from, int to, int depth) {
        if (depth > MAX_DEPTH_BYTES) {
            sortByComparison(from, to);
            return;
        }
        for (int i = from; i < to; i++) {
            if (i >= prefetchedTo) {
                entry.prefetch(bytes, offsets, i);
                prefetchedTo = i + Entry.PREFETCH_ENTRIES;
            }
            entry.read(bytes, offsets[i]);
            heads[i] = Key.head(bytes, entry.keyOffset + depth, entry.keyLength - depth);
        }
        sort(from, to, depth);
    }

    @CompiledAlone
    private void sortByHead(int from, int to) {
        if (to - from <= MAX_INSERTION_SORT) {
            insertionSort(from, to);
            return;
        }
        long differing = 0;
        for (int i = from + 1; i < to; i++) {
            differing |= heads[i] ^ heads[from];
        }
        if (differing == 0) {
            return;
        }
        int shift = Math.max(0, 56 - Long.numberOfLeadingZeros(differing));
        int[] ends = distribute(from, to, shift);
        int start = from;
        for (int end : ends) {
            if (end - start > 1) {
                sortByHead(start, end);
            }
            start = end;
        }
    }

    /** Orders the entries by eight bits of their heads, and returns where each digit's entries end. */
    private int[] distribute(int from, int to, int shift) {
        int[] next = new int[256];
        for (int i = from; i < to; i++) {
            next[digit(heads[i], shift)]++;
        }
        for (int digit = 0, at = from; digit < next.length; digit++) {
            int count = next[digit];
            next[digit] = at;
            at += count;
        }
        for (int i = from; i < to; i++) {
            int at = next[digit(heads[i], shift)]++;
            spareHeads[at] = heads[i];
            spareOffsets[at] = offsets[i];
        }
        System.arraycopy(spareHeads, from, heads, from, to - from);
        System.arraycopy(spareOffsets, from, offsets, from, to - from);
        return next;
    }

    private static int digit(long head, int shift) {
        return (int) ((head ^ Long.MIN_VALUE) >>> shift) & 0xFF;
    }

    private void insertionSort(int from, int to) {
        for (int i = from + 1; i < to; i++) {
            long head = heads[i];
            int offset = offsets[i];
            int at = i;
            for (; at > from && heads[at - 1] > head; at--) {
                heads[at] = heads[at - 1];
                offsets[at] = offsets[at - 1];
            }
            heads[at] = head;
            offsets[at] = offset;
        }
    }

    private void sortByComparison(int from, int to) {
        if (to - from < 2) {
            return;
        }
        int middle = (from + to) >>> 1;
        sortByComparison(from, middle);
        sortByComparison(middle, to);
        for (int out = from, i = from, j = middle; out < to; out++) {
            boolean left = j == to || (i < middle && entry.compareTails(bytes, offsets[i], offsets[j]) <= 0);
            spareOffsets[out] = offsets[left ? i++ : j++];
        }
        System.arraycopy(spareOffsets, from, offsets, from, to - from);
    }
}
