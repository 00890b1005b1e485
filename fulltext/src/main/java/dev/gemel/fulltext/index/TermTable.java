package dev.gemel.fulltext.index;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Numbers {@linkplain Terms terms} from 0 as they come, and finds them by hash or in order. */
final class TermTable {
    /** More new terms than this are sorted with the rest, and fewer are inserted. */
    private static final int FEW = 256;

    private final Bytes terms = new Bytes();

    /** Where each term starts, and the last one ends. */
    private int[] starts = new int[64];

    /** Each is 0, or a term's hash in the high half and its number plus 1 in the low. */
    private long[] slots = new long[128];

    private final List<Integer> sorted = new ArrayList<>();
    private int size;

    int size() {
        return size;
    }

    long sizeBytes() {
        return terms.array.length + 4L * starts.length + 8L * slots.length + 24L * size;
    }

    byte[] term(int number) {
        return Arrays.copyOfRange(terms.array, starts[number], starts[number + 1]);
    }

    /** Takes an escaped token. Returns its number, or -1 if it is unknown and is not to be added. */
    int find(byte kind, byte[] bytes, int from, int to, boolean add) {
        int hash = kind;
        for (int i = from; i < to; i++) {
            hash = (hash + bytes[i]) * 0x9E3779B1;
        }
        hash ^= hash >>> 15;
        int mask = slots.length - 1;
        int slot = hash & mask;
        for (; slots[slot] != 0; slot = (slot + 1) & mask) {
            int number = (int) slots[slot] - 1;
            if ((int) (slots[slot] >> 32) == hash && is(number, kind, bytes, from, to)) {
                return number;
            }
        }
        return add ? add(slot, hash, kind, bytes, from, to) : -1;
    }

    private boolean is(int number, byte kind, byte[] bytes, int from, int to) {
        int at = starts[number];
        boolean same = terms.array[at] == kind && starts[number + 1] - at == to - from + 2;
        for (int i = from; same && i < to; i++) {
            same = terms.array[++at] == bytes[i];
        }
        return same;
    }

    /** Other threads go on using the table if the heap runs out here, so all is allocated before anything changes. */
    private int add(int slot, int hash, byte kind, byte[] bytes, int from, int to) {
        if (2 * size >= slots.length) {
            grow();
            return find(kind, bytes, from, to, true);
        }
        starts = size + 2 > starts.length ? Arrays.copyOf(starts, 2 * starts.length) : starts;
        terms.ensure(to - from + 2);
        terms.array[terms.length++] = kind;
        terms.add(bytes, from, to - from);
        terms.array[terms.length++] = 0;
        starts[++size] = terms.length;
        slots[slot] = (long) hash << 32 | size;
        return size - 1;
    }

    private void grow() {
        long[] larger = new long[2 * slots.length];
        for (long entry : slots) {
            if (entry != 0) {
                int slot = (int) (entry >> 32) & (larger.length - 1);
                while (larger[slot] != 0) {
                    slot = (slot + 1) & (larger.length - 1);
                }
                larger[slot] = entry;
            }
        }
        slots = larger;
    }

    /** The terms from {@code low} on that start with its first {@code shared} bytes, in order. */
    List<byte[]> from(byte[] low, int shared) {
        if (size - sorted.size() > FEW) {
            List<Integer> all = new ArrayList<>(sorted);
            while (all.size() < size) {
                all.add(all.size());
            }
            all.sort((a, b) -> compare(a, terms.array, starts[b], starts[b + 1]));
            sorted.clear();
            sorted.addAll(all);
        }
        for (int number = sorted.size(); number < size; number++) {
            sorted.add(ceiling(term(number)), number);
        }
        List<byte[]> found = new ArrayList<>();
        for (int i = ceiling(low); i < size; i++) {
            byte[] term = term(sorted.get(i));
            if (term.length < shared || !Arrays.equals(term, 0, shared, low, 0, shared)) {
                break;
            }
            found.add(term);
        }
        return found;
    }

    private int compare(int number, byte[] bytes, int from, int to) {
        return Arrays.compareUnsigned(terms.array, starts[number], starts[number + 1], bytes, from, to);
    }

    private int ceiling(byte[] term) {
        int low = 0;
        for (int high = sorted.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (compare(sorted.get(middle), term, 0, term.length) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
