package dev.gemel.pager.txn;

import dev.gemel.pager.wal.Regions;

/**
 * The log at one moment.
 *
 * @param state which of the five layouts in {@link Regions} the log has
 * @param laps how often it has wrapped since recovery
 * @param end the position after the newest commit
 * @param checkpointed page frames before this position are in the database file
 * @param firstRecover where recovery would start
 */
public record LogStatus(
        int state, int laps, Run a, Run b, Run c, long end, long checkpointed, long firstRecover, long fileBytes) {
    /** One region: consecutive slots. */
    public record Run(long firstPosition, int firstSlot, int frames) {}

    static LogStatus of(Regions r, long checkpointed, long firstRecover, long fileBytes) {
        return new LogStatus(
                r.state(),
                r.lap(),
                new Run(r.aStart(), r.aSlot(), (int) (r.bStart() - r.aStart())),
                new Run(r.bStart(), r.bSlot(), (int) (r.cStart() - r.bStart())),
                new Run(r.cStart(), r.cSlot(), (int) (r.end() - r.cStart())),
                r.end(),
                checkpointed,
                firstRecover,
                fileBytes);
    }
}
