package dev.gemel.pager.shm;

import dev.gemel.pager.wal.Regions;
import org.jspecify.annotations.Nullable;

/**
 * The newest commit, as writers publish it.
 *
 * @param chain the chain's value at the last frame
 * @param lastSlot the slot of the last frame, or -1 if the index is empty
 * @param userCommits counts the commits that changed content, as opposed to those that only moved it
 */
public record ShmHeader(Regions regions, int chain, int lastSlot, long userCommits) {
    /** The last is a checksum. */
    static final int WORDS = 9;

    public long end() {
        return regions.end();
    }

    /** The end comes first, so that a reader can tell from one load that nothing has changed. */
    void encode(long[] words) {
        words[0] = regions.end();
        words[1] = regions.aStart();
        words[2] = regions.bStart();
        words[3] = regions.cStart();
        words[4] = pair(regions.aSlot(), regions.bSlot());
        words[5] = pair(regions.cSlot(), regions.lap());
        words[6] = pair(chain, lastSlot);
        words[7] = userCommits;
        words[WORDS - 1] = checksum(words);
    }

    /** Returns null if the copy is being written, or its writer died. */
    static @Nullable ShmHeader read(SharedWords memory, int at) {
        long[] w = new long[WORDS];
        memory.getAll(at, w);
        if (w[WORDS - 1] != checksum(w)) {
            return null;
        }
        Regions regions =
                new Regions(w[1], (int) (w[4] >> 32), w[2], (int) w[4], w[3], (int) (w[5] >> 32), w[0], (int) w[5]);
        return new ShmHeader(regions, (int) (w[6] >> 32), (int) w[6], w[7]);
    }

    private static long pair(int high, int low) {
        return (long) high << 32 | (low & 0xffffffffL);
    }

    private static long checksum(long[] words) {
        long sum = 1;
        for (int i = 0; i < WORDS - 1; i++) {
            sum = (sum ^ words[i]) * 0x9E3779B97F4A7C15L;
            sum ^= sum >>> 29;
        }
        return sum;
    }
}
