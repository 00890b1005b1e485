package dev.gemel.mergetree.auto;

/**
 * How soon the mode changes.
 *
 * @param stakeNanos what the other mode must have been able to save
 * @param rowsPerReport how much a connection reads or writes before the account hears of it
 * @param blindPages a smaller tree is rewritten whole for little, and is likely to be read often
 */
public record Thresholds(long stakeNanos, int rowsPerReport, int blindPages) {
    private static final int FULL_SIZE_BYTES = 1 << 20;

    /** They shrink with a tiny in-memory tree, so that a quick test passes through every choice. */
    public static Thresholds forMemtable(int bytes) {
        double scale = Math.min(1, (double) bytes / FULL_SIZE_BYTES);
        return new Thresholds((long) (10_000_000 * scale), (int) (8192 * scale), (int) (128 * scale));
    }
}
