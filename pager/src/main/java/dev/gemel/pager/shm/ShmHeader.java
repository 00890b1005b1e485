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
    private static final int WORDS = 8;

    public long end() {
        return regions.end();
    }

    /** The end comes first, so that a reader can tell from one load that nothing has changed. */
    void write(SharedWords memory, int at) {
        long sum = 1;
        for (int i = 0; i < WORDS; i++) {
            long word = word(i);
            memory.put(at + 8 * i, word);
            sum = mix(sum, word);
        }
        memory.put(at + 8 * WORDS, sum);
    }

    private long word(int index) {
        return switch (index) {
            case 0 -> regions.end();
            case 1 -> regions.aStart();
            case 2 -> regions.bStart();
            case 3 -> regions.cStart();
            case 4 -> pair(regions.aSlot(), regions.bSlot());
            case 5 -> pair(regions.cSlot(), regions.lap());
            case 6 -> pair(chain, lastSlot);
            default -> userCommits;
        };
    }

    /** Returns null if the copy is being written, or its writer died. */
    static @Nullable ShmHeader read(SharedWords memory, int at) {
        long[] w = new long[WORDS];
        long sum = 1;
        for (int i = 0; i < WORDS; i++) {
            w[i] = memory.get(at + 8 * i);
            sum = mix(sum, w[i]);
        }
        if (memory.get(at + 8 * WORDS) != sum) {
            return null;
        }
        Regions regions =
                new Regions(w[1], (int) (w[4] >> 32), w[2], (int) w[4], w[3], (int) (w[5] >> 32), w[0], (int) w[5]);
        return new ShmHeader(regions, (int) (w[6] >> 32), (int) w[6], w[7]);
    }

    private static long pair(int high, int low) {
        return (long) high << 32 | (low & 0xffffffffL);
    }

    private static long mix(long sum, long word) {
        long mixed = (sum ^ word) * 0x9E3779B97F4A7C15L;
        return mixed ^ mixed >>> 29;
    }
}
