package dev.gemel.mergetree.engine;

import dev.gemel.mergetree.job.Foreground;
import dev.gemel.mergetree.memory.Memtables;
import dev.gemel.mergetree.view.View;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Keeps the in-memory trees bounded. At one memtable's worth the background is asked to flush. From one and a half,
 * writers are slowed down, more the fuller memory is. At two and a half, a writer flushes in its own commit, as
 * it also does when the JVM's memory budget has no room.
 */
final class BackPressure {
    private static final double SLOW_FROM = 1.5;
    private static final double FLUSH_FROM = 2.5;

    /** About what flushing and merging a byte cost. Half-way to the limit, a writer waits that long for each of its own. */
    private static final double NANOS_PER_BYTE = 20;

    private static final long MAX_DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
    private static final long SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private static final int BYTES_BETWEEN_CHECKS = 64 << 10;

    private final View view;

    /** Delays too short to sleep for add up. */
    private long owedNanos;

    private long uncheckedBytes;

    BackPressure(View view) {
        this.view = view;
    }

    /** Must be the last thing before the commit. */
    void beforeCommit(long addedBytes) {
        Memtables memtables = view.shared.memtables;
        if (memtables.weight() + addedBytes > FLUSH_FROM * view.shared.memtableBytes
                || memtables.isOutOfRoom(addedBytes)) {
            Foreground.flushAll(view);
            Foreground.releaseLog(view);
        }
    }

    void afterCommit(long addedBytes) {
        view.shared.memtables.settle();
        pause();
        double fullness = fullness();
        if (!view.pager.isBackgroundRunning() || (fullness < 1 && !needsRoom(addedBytes))) {
            return;
        }
        view.pager.requestWork();
        if (fullness > SLOW_FROM) {
            double slowness = (fullness - SLOW_FROM) / Math.max(0.01, FLUSH_FROM - fullness);
            owedNanos = Math.min(MAX_DELAY_NANOS, owedNanos + (long) (addedBytes * NANOS_PER_BYTE * slowness));
        }
    }

    /**
     * Sleeps for what the last commit owes. That is best done with no snapshot, which would keep the pages that merges
     * free meanwhile from being reused.
     */
    void pause() {
        for (; owedNanos >= SLICE_NANOS; owedNanos -= SLICE_NANOS) {
            if (fullness() > SLOW_FROM) {
                LockSupport.parkNanos(SLICE_NANOS);
            }
        }
    }

    private boolean needsRoom(long addedBytes) {
        uncheckedBytes += addedBytes;
        if (uncheckedBytes < BYTES_BETWEEN_CHECKS) {
            return false;
        }
        uncheckedBytes = 0;
        return view.shared.memtables.active().needsRoom(view.shared.memtableBytes);
    }

    private double fullness() {
        return (double) view.shared.memtables.weight() / view.shared.memtableBytes;
    }
}
