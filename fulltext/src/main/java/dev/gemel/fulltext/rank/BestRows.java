package dev.gemel.fulltext.rank;

import dev.gemel.fulltext.index.Sizes;
import dev.gemel.fulltext.query.Matches;
import dev.gemel.fulltext.query.PhraseCursor;
import java.util.Arrays;
import java.util.List;

/**
 * Matches in the order of their scores, and then of their rowids. It finds them in rounds, each of the best few that
 * come after those of the last. A row is looked up and scored only if its postings leave it a chance in the round.
 */
public final class BestRows {
    private static final int GROWTH = 16;
    private static final int MOST_IN_A_ROUND = 1 << 18;

    private final double[] weights;
    private final boolean bounded;
    private int capacity;

    // A heap with the worst row on top while a round lasts, and then in order.
    private double[] scores = new double[16];
    private long[] rowids = new long[16];
    private int size;
    private int taken;
    private boolean started;

    // The current row.
    private double score;
    private long rowid;

    public BestRows(double[] weights, double wanted) {
        this.weights = weights;
        boolean positive = true;
        for (double weight : weights) {
            positive &= weight >= 0;
        }
        bounded = positive;
        capacity = (int) Math.max(1, Math.min(MOST_IN_A_ROUND, wanted));
    }

    /** Whether {@link #next} needs another round first. */
    public boolean needsRound() {
        return !started || (taken == size && size == capacity);
    }

    public void beginRound() {
        capacity = started ? Math.min(MOST_IN_A_ROUND, GROWTH * capacity) : capacity;
        size = 0;
        taken = 0;
    }

    /** Offers the current match. Rowids must ascend. */
    public void offer(Matches matches, Bm25 bm25, Sizes sizes) {
        List<PhraseCursor> phrases = matches.matched();
        if (size == capacity
                && bounded
                && bm25.score(phrases, weights, phrases.get(0).leastRowLength()) >= scores[0]) {
            return;
        }
        long candidate = matches.rowid();
        sizes.seek(candidate);
        double exact = bm25.score(phrases, weights, (double) sizes.total());
        if (started && !isBefore(score, rowid, exact, candidate)) {
            return;
        } else if (size < capacity) {
            push(exact, candidate);
        } else if (isBefore(exact, candidate, scores[0], rowids[0])) {
            replaceTop(exact, candidate, size);
        }
    }

    public void endRound() {
        started = true;
        for (int last = size - 1; last > 0; last--) {
            double moved = scores[last];
            long movedRowid = rowids[last];
            set(last, scores[0], rowids[0]);
            replaceTop(moved, movedRowid, last);
        }
    }

    public boolean next() {
        if (taken == size) {
            return false;
        }
        score = scores[taken];
        rowid = rowids[taken++];
        return true;
    }

    public long rowid() {
        return rowid;
    }

    public double score() {
        return score;
    }

    /** A score that is no number is NULL to SQL, and so comes first. */
    private static boolean isBefore(double a, long aRowid, double b, long bRowid) {
        return Double.isNaN(a) != Double.isNaN(b) ? Double.isNaN(a) : a < b || (!(a > b) && aRowid < bRowid);
    }

    private void push(double newScore, long newRowid) {
        if (size == scores.length) {
            scores = Arrays.copyOf(scores, 2 * size);
            rowids = Arrays.copyOf(rowids, 2 * size);
        }
        int at = size++;
        for (int parent = (at - 1) / 2;
                at > 0 && isBefore(scores[parent], rowids[parent], newScore, newRowid);
                parent = (at - 1) / 2) {
            set(at, scores[parent], rowids[parent]);
            at = parent;
        }
        set(at, newScore, newRowid);
    }

    private void replaceTop(double newScore, long newRowid, int count) {
        int at = 0;
        for (int child = 1; child < count; child = 2 * at + 1) {
            child += child + 1 < count && isBefore(scores[child], rowids[child], scores[child + 1], rowids[child + 1])
                    ? 1
                    : 0;
            if (!isBefore(newScore, newRowid, scores[child], rowids[child])) {
                break;
            }
            set(at, scores[child], rowids[child]);
            at = child;
        }
        set(at, newScore, newRowid);
    }

    private void set(int at, double newScore, long newRowid) {
        scores[at] = newScore;
        rowids[at] = newRowid;
    }
}
