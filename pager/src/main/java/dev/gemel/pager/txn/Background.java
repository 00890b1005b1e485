package dev.gemel.pager.txn;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.background.BackgroundFailures;
import dev.gemel.pager.background.BackgroundTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * When background work happens. One task checkpoints and one calls the attachment, so a long merge never holds up
 * the log. Other processes cannot wake them, so the first also polls the shm file, less often the quieter it is.
 */
final class Background {
    /** A writer that is this many checkpoints ahead waits for one. */
    private static final int CHECKPOINTS_BEFORE_WAITING = 4;

    private static final long QUIET_MILLIS = 1000;
    private static final long BLOCKED_POLL_MILLIS = 4;
    private static final long BUSY_POLL_MILLIS = 50;
    private static final long IDLE_POLL_MILLIS = 1000;

    private final ReadWriteClient client;
    private final Checkpointer checkpointer;
    private final int dueFrames;

    /** Connections that have {@code background=on}. */
    private final AtomicInteger enablers = new AtomicInteger();

    private final BackgroundTask checkpoints;
    private final BackgroundTask merges;
    private volatile @Nullable Attachment attachment;
    private volatile boolean idle;
    private volatile boolean polling;
    private volatile boolean needed;

    /** Freed extents can be reused only after a checkpoint, so they bring one nearer as frames do. */
    private final AtomicInteger freedPages = new AtomicInteger();

    private volatile long nextNudgeAt;

    // For the checkpoint task only.
    private long seenEnd;
    private long seenUserCommits;
    private long quietSinceNanos = System.nanoTime();
    private long tidiedAt;
    private long pollMillis;

    Background(ReadWriteClient client, BackgroundFailures failures) {
        this.client = client;
        this.checkpointer = client.checkpointer;
        this.dueFrames = checkpointer.dueFrames;
        checkpoints = new BackgroundTask(failures, "checkpoint", true) {
            @Override
            protected long step() {
                long delay = isEnabled() ? checkpointStep() : UNTIL_WOKEN;
                polling = delay != UNTIL_WOKEN;
                return delay;
            }
        };
        merges = new BackgroundTask(failures, "flush and merge", false) {
            @Override
            protected long step() {
                Attachment work = attachment;
                return isEnabled() && work != null ? work.step(idle) : UNTIL_WOKEN;
            }
        };
    }

    void attach(Attachment work) {
        attachment = work;
    }

    boolean isEnabled() {
        return enablers.get() > 0;
    }

    void countConnection(boolean enabled) {
        if (!enabled) {
            enablers.decrementAndGet();
        } else if (enablers.incrementAndGet() == 1 && !client.isEphemeral()) {
            // Many connections are closed again before there is anything to do.
            checkpoints.wakeAfter(BUSY_POLL_MILLIS);
        }
    }

    void requestWork() {
        if (isEnabled()) {
            merges.wake();
        }
    }

    /** Called after each commit of this JVM, once WRITER is released. */
    void committed(long end, int freedExtentPages, boolean byUser, boolean logical) {
        // An in-memory database, as a test makes one after another, needs no thread while it is small and all b-trees.
        if (!isEnabled() || (!needed && client.isEphemeral() && !logical && end < dueFrames)) {
            return;
        } else if (!needed) {
            needed = true;
        }
        if (byUser && idle) {
            idle = false;
        }
        if (!polling || (freedExtentPages > 0 && freedPages.addAndGet(freedExtentPages) >= dueFrames)) {
            polling = true;
            checkpoints.wake();
        }
        if (end < nextNudgeAt) {
            return;
        }
        nextNudgeAt = end + Math.max(1, dueFrames / 8);
        long backlog = checkpointer.backlogFrames();
        if (backlog >= dueFrames) {
            checkpoints.wake();
        }
        if (byUser && backlog >= (long) CHECKPOINTS_BEFORE_WAITING * dueFrames) {
            try {
                checkpointer.run(0, dueFrames, (long) CHECKPOINTS_BEFORE_WAITING * dueFrames);
            } catch (StorageException e) {
                // The commit stands. The background task meets the same failure and keeps it.
            }
        }
    }

    private long checkpointStep() {
        var header = client.shm.readHeader();
        boolean moved = header.end() != seenEnd;
        seenEnd = header.end();
        if (header.userCommits() != seenUserCommits) {
            seenUserCommits = header.userCommits();
            quietSinceNanos = System.nanoTime();
            idle = false;
        }
        boolean quiet = System.nanoTime() - quietSinceNanos >= TimeUnit.MILLISECONDS.toNanos(QUIET_MILLIS);
        boolean fellQuiet = quiet && !idle;
        idle = quiet;
        // A process that died may have left scheduled work, and only the attachment can tell.
        if (moved || fellQuiet || (quiet && !client.isEphemeral())) {
            merges.wake();
        }
        long backlog = checkpointer.backlogFrames();
        boolean due = backlog > 0 && backlog + freedPages.get() >= dueFrames;
        if (due) {
            freedPages.set(0);
            checkpointer.run(0, Math.max(1, dueFrames / 4), 0);
        } else if (quiet && !moved && tidiedAt != seenEnd) {
            tidiedAt = client.checkpointAndShrink(0) ? seenEnd : 0;
        } else if (client.shm.reusable() < client.shm.firstRecover()) {
            checkpointer.run(0, 1, Long.MAX_VALUE);
        }
        if (client.isEphemeral() && tidiedAt == seenEnd) {
            return BackgroundTask.UNTIL_WOKEN;
        }
        boolean held = due || client.shm.reusable() < client.shm.firstRecover();
        pollMillis =
                !moved ? Math.min(IDLE_POLL_MILLIS, 2 * pollMillis + 1) : held ? BLOCKED_POLL_MILLIS : BUSY_POLL_MILLIS;
        return pollMillis;
    }

    void stop() {
        checkpoints.stop();
        merges.stop();
    }
}
