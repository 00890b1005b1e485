package dev.gemel.btree;

import dev.gemel.pager.jit.CompiledAlone;

/**
 * Finds a key in one node. Each step of a binary search risks a cache miss and a mispredicted branch. Rowids, times and
 * hashes are spread evenly, so their place can be computed from their first eight bytes, the head. Where that keeps
 * failing, it is tried only now and then.
 */
final class NodeSearch {
    private static final int FEWEST_CELLS_TO_GUESS = 8;
    private static final int GUESSES = 4;
    private static final int MOST_TRUST = 4;
    private static final int SEARCHES_BETWEEN_TRIALS = 64;

    private final Nodes nodes;
    private final NodeFormat format;

    /** Rises as guesses find the place, and falls as they fail. Below 0, it counts the searches until the next trial. */
    private int trust;

    private boolean firstGuessHit;

    NodeSearch(Nodes nodes) {
        this.nodes = nodes;
        this.format = nodes.format;
    }

    /** Whether the next search is likely to look at only a few cells. */
    boolean guessesWell() {
        return firstGuessHit;
    }

    /** Returns the key's index, or the complement of where it would go. */
    @CompiledAlone
    int find(byte[] in, long head, byte[] key, int offset, int length) {
        int low = 0;
        int high = format.count(in) - 1;
        firstGuessHit = false;
        if (trust < 0) {
            trust++;
        } else if (high >= FEWEST_CELLS_TO_GUESS) {
            long sought = head >>> 1;
            long below = roughHead(in, low);
            long above = roughHead(in, high);
            for (int guesses = 0; below >= 0 && below < above && guesses < GUESSES; guesses++) {
                // The first time, the two heads are those of the range's ends. Later one may be that of its neighbour.
                float share = (float) (sought - below) / (above - below);
                int guess = Math.max(low, Math.min(high, low + (int) (share * (high - low) + 0.5f)));
                int order = compare(in, guess, head, key, offset, length);
                if (order < 0) {
                    low = guess + 1;
                    below = roughHead(in, guess);
                } else if (order > 0) {
                    high = guess - 1;
                    above = roughHead(in, guess);
                }
                if (order == 0 || low > high) {
                    firstGuessHit = guesses == 0;
                    trust = Math.min(trust + 1, MOST_TRUST);
                    return order == 0 ? guess : ~low;
                }
            }
            trust = trust == 0 ? -SEARCHES_BETWEEN_TRIALS : trust - 1;
        }
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int order = compare(in, middle, head, key, offset, length);
            if (order < 0) {
                low = middle + 1;
            } else if (order > 0) {
                high = middle - 1;
            } else {
                return middle;
            }
        }
        return ~low;
    }

    /** A cell's head without its last bit, and so not negative; or -1 for a long key. */
    private long roughHead(byte[] in, int index) {
        int at = format.cellOffset(in, index);
        int cellLength = in[at] - 1;
        return cellLength < 0 ? -1 : Bytes.paddedHead(in, at + 1, cellLength) >>> 1;
    }

    /** Compares the key of a cell with the key sought. Leaf and internal cells start alike. */
    int compare(byte[] in, int index, long head, byte[] key, int offset, int length) {
        int at = format.cellOffset(in, index);
        int cellLength = in[at] - 1;
        if (cellLength < 0) {
            return compareLongKey(in, index, key, offset, length);
        }
        long cellHead = Bytes.paddedHead(in, at + 1, cellLength);
        if (cellHead != head) {
            return cellHead + Long.MIN_VALUE < head + Long.MIN_VALUE ? -1 : 1;
        }
        return Bytes.compareTails(in, at + 1, cellLength, key, offset, length);
    }

    private int compareLongKey(byte[] in, int index, byte[] key, int offset, int length) {
        int at = format.cellOffset(in, index);
        int code = Bytes.varint(in, at);
        if (code > format.usableBytes) {
            throw nodes.corrupt("a key is longer than its page");
        } else if (code > 0) {
            return Bytes.compare(in, at + Bytes.varintBytes(code), code - 1, key, offset, length);
        }
        // An omitted separator stands for the first key to its right.
        byte[] leaf = in;
        for (int next = index + 1; NodeFormat.height(leaf) > 0; next = 0) {
            leaf = nodes.readChild(leaf, next);
            at = format.cellOffset(leaf, 0);
        }
        LeafCell cell = new LeafCell();
        cell.parse(leaf, at, format.usableBytes);
        return cell.compareKey(nodes.overflow, key, offset, length);
    }
}
