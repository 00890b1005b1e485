package dev.gemel.pager.txn;

import dev.gemel.pager.io.Mutex;
import dev.gemel.pager.io.RangeLock;
import dev.gemel.pager.shm.Locks;
import dev.gemel.pager.shm.SharedMemory;
import dev.gemel.pager.shm.ShmHeader;
import dev.gemel.pager.wal.Checkpoint;
import dev.gemel.pager.wal.Syncs;
import java.util.concurrent.TimeUnit;

/** Takes the CHECKPOINTER lock, and checkpoints and releases as much of the log as its readers allow. */
final class Checkpointer {
    /** A checkpoint is due after this many frames. */
    final int dueFrames;

    private final LiveFiles live;
    private final SharedMemory shm;
    private final Syncs syncs;
    private final Checkpoint checkpoint;
    private final Mutex local = new Mutex();

    Checkpointer(LiveFiles live, Syncs syncs, int dueFrames) {
        this.live = live;
        this.shm = live.shm;
        this.syncs = syncs;
        this.dueFrames = dueFrames;
        this.checkpoint = new Checkpoint(live.log, live.database, shm, syncs);
    }

    long backlogFrames() {
        return shm.endHint() - shm.checkpointed();
    }

    /**
     * Returns whether everything that was committed at the start is now checkpointed. A checkpoint costs three syncs,
     * so one that readers would cut to fewer than {@code minFrames} is put off. So is any if the backlog is under
     * {@code minBacklog} once the lock is had; slots that readers have finished with are released all the same.
     */
    boolean run(long timeoutMillis, long minFrames, long minBacklog) {
        local.lock();
        try {
            return lockAndRun(timeoutMillis, minFrames, minBacklog);
        } finally {
            local.unlock();
        }
    }

    private boolean lockAndRun(long timeoutMillis, long minFrames, long minBacklog) {
        long start = System.nanoTime();
        for (int attempt = 0; ; attempt++) {
            try (RangeLock lock = shm.file().tryLock(Locks.CHECKPOINTER, 1, false)) {
                if (lock != null) {
                    return runLocked(minFrames, minBacklog);
                }
            }
            if (System.nanoTime() - start >= TimeUnit.MILLISECONDS.toNanos(timeoutMillis)
                    || Thread.currentThread().isInterrupted()) {
                return false;
            }
            Locks.pause(attempt);
        }
    }

    private boolean runLocked(long minFrames, long minBacklog) {
        shm.readers().evictDead();
        ShmHeader newest = shm.readHeader();
        long target = Math.max(
                shm.firstRead(),
                shm.readers().oldest(newest.end(), shm.firstRecover()).last());
        long gain = target - shm.checkpointed();
        if (gain > 0 && backlogFrames() >= minBacklog && (gain >= minFrames || target == newest.end())) {
            try (RangeLock guard = live.database.file().tryLock(Locks.HALTED_READER, 1, false)) {
                if (guard != null) {
                    syncs.prepareLog();
                    checkpoint.run(newest, target);
                }
            }
        }
        if (shm.reusable() < shm.firstRecover()) {
            long first = shm.readers()
                    .oldest(shm.readHeader().end(), shm.firstRecover())
                    .first();
            shm.setReusable(Math.max(first, shm.reusable()));
        }
        return shm.checkpointed() == newest.end();
    }
}
