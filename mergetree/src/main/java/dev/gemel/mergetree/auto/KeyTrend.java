package dev.gemel.mergetree.auto;

import java.util.Arrays;

/**
 * Tells what a stream of writes to a blind tree would cost in its b-tree. Of scattered keys every other is below the one
 * before. Keys in order may be close together, as from a statement that changes all rows, or far apart; only sending a
 * few to the b-tree shows which.
 */
public final class KeyTrend {
    /** One write in this many is compared with the one before it. */
    private static final int SAMPLE_EVERY = 8;

    private static final int SAMPLED_KEY_BYTES = 64;
    private static final int MIN_RUN_WRITES = 16 * SAMPLE_EVERY;
    private static final int DENSE_WRITES_PER_PAGE = 8;
    private static final int FREE_TRIAL_PAGES = 6;
    private static final int MAX_PAUSE_WRITES = 64 * MIN_RUN_WRITES;

    /** A scattered write has its page logged, and then checkpointed. */
    private static final int PAGES_PER_SCATTERED_WRITE = 2;

    private final byte[] sample = new byte[SAMPLED_KEY_BYTES];
    private int sampleLength;
    private int count;
    private long transaction = -1;

    /** The writes of this transaction since one was seen to go back. */
    private long runWrites;

    // Those of them that went to the b-tree, and the pages that they cost.
    private long trialWrites;
    private long trialPages;

    /** After keys have proved far apart, this many more are taken to be so. */
    private int pauseLeft;

    private int nextPause = MIN_RUN_WRITES;

    /** Takes in a write, and returns for how many page writes of the b-tree it stands. */
    public int pagesSpared(long position, byte[] key, int offset, int length) {
        int pages = 0;
        if (transaction != position) {
            // Each commit would log the stream's page.
            transaction = position;
            pages++;
            endRun();
        }
        int place = count++ & (SAMPLE_EVERY - 1);
        int kept = Math.min(length, SAMPLED_KEY_BYTES);
        runWrites++;
        if (place == 0) {
            System.arraycopy(key, offset, sample, 0, kept);
            sampleLength = kept;
        } else if (place == 1 && Arrays.compareUnsigned(key, offset, offset + kept, sample, 0, sampleLength) < 0) {
            pages += 2 * SAMPLE_EVERY * PAGES_PER_SCATTERED_WRITE;
            endRun();
        }
        if (pauseLeft > 0) {
            pauseLeft--;
            return PAGES_PER_SCATTERED_WRITE;
        }
        return pages;
    }

    private void endRun() {
        runWrites = 0;
        trialWrites = 0;
        trialPages = 0;
    }

    /** Whether the last write should go to the b-tree, as part of a run that is in order and not known to be sparse. */
    public boolean isDense() {
        return runWrites >= MIN_RUN_WRITES && pauseLeft == 0;
    }

    /** Counts what such a write has cost. */
    public void wrotePages(long pages) {
        trialWrites++;
        trialPages += pages;
        if ((trialPages - FREE_TRIAL_PAGES) * DENSE_WRITES_PER_PAGE > trialWrites) {
            pauseLeft = nextPause;
            nextPause = Math.min(2 * nextPause, MAX_PAUSE_WRITES);
            trialWrites = 0;
            trialPages = 0;
        } else if (trialWrites == MIN_RUN_WRITES) {
            nextPause = MIN_RUN_WRITES;
        }
    }
}
