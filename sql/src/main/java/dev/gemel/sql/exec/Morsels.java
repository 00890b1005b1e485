package dev.gemel.sql.exec;

import dev.gemel.mergetree.scan.Scannable;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.table.KeyRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Divides consecutive pieces of work among workers. Each worker goes through a run of neighbours and gathers them in one
 * part, and when it has none left it takes the far half of the longest run. So the parts, laid end to end, have the rows
 * in the order of one thread's scan, and the error that counts is the one that such a scan would meet first.
 */
final class Morsels<M, P> {
    /** A new part has its price, so a run shorter than this share of all morsels is left to its worker. */
    private static final int MIN_STOLEN_SHARE = 16;

    private static final long CANCEL_POLL_NANOS = 5_000_000;

    /** What one thread works with. */
    interface Worker<M, P> {
        Execution execution();

        P startPart();

        void process(M morsel, P part);

        default void finishPart(P part) {}
    }

    /** Its fields are guarded by the enclosing object. */
    private final class Run {
        final int first;
        final Worker<M, P> worker;
        int next;
        int end;

        @Nullable
        P part;

        @Nullable
        Throwable failure;

        Run(int first, int end, Worker<M, P> worker) {
            this.first = first;
            this.next = first;
            this.end = end;
            this.worker = worker;
        }
    }

    private final List<M> morsels;
    private final List<? extends Worker<M, P>> workers;
    private final Thread caller = Thread.currentThread();

    // Guarded by this. The runs are in the order of their morsels.
    private final List<Run> runs = new ArrayList<>();
    private int helping;

    /** The first worker is for the calling thread. */
    Morsels(List<M> morsels, List<? extends Worker<M, P>> workers) {
        this.morsels = morsels;
        this.workers = workers;
    }

    static List<KeyRange> split(Scannable tree, KeyRange range, int parts) {
        List<KeyRange> all = new ArrayList<>();
        byte[] low = range.low();
        for (byte[] key : parts > 1 ? tree.splitKeys(range.low(), range.high(), parts) : List.<byte[]>of()) {
            all.add(new KeyRange(low, key));
            low = key;
        }
        all.add(new KeyRange(low, range.high()));
        return all;
    }

    /** Returns the parts in order, of which the first is {@code firstPart}. No other thread is at work afterwards. */
    List<P> run(P firstPart) {
        Run first = new Run(0, morsels.size(), workers.get(0));
        first.part = firstPart;
        synchronized (this) {
            runs.add(first);
        }
        try {
            for (Worker<M, P> worker : workers.subList(1, workers.size())) {
                Workers.offer(() -> help(worker), workers.size() - 1);
            }
            workFrom(first);
        } finally {
            awaitHelpers(first);
        }
        return parts();
    }

    private synchronized List<P> parts() {
        List<P> parts = new ArrayList<>();
        for (Run run : runs) {
            if (run.failure instanceof Error error) {
                throw error;
            } else if (run.failure != null) {
                throw (RuntimeException) run.failure;
            }
            parts.add(Objects.requireNonNull(run.part));
        }
        return parts;
    }

    private void help(Worker<M, P> worker) {
        Run run;
        synchronized (this) {
            run = steal(worker);
            if (run == null) {
                return;
            }
            helping++;
        }
        try {
            workFrom(run);
        } finally {
            synchronized (this) {
                helping--;
            }
            LockSupport.unpark(caller);
        }
    }

    private void workFrom(Run start) {
        for (Run run = start; run != null; run = steal(start.worker)) {
            try {
                P part = run.part != null ? run.part : run.worker.startPart();
                run.part = part;
                for (M morsel = take(run); morsel != null; morsel = take(run)) {
                    run.worker.process(morsel, part);
                }
                run.worker.finishPart(part);
            } catch (RuntimeException | Error e) {
                fail(run, e);
                return;
            }
        }
    }

    private synchronized @Nullable M take(Run run) {
        return run.next < run.end ? morsels.get(run.next++) : null;
    }

    private synchronized @Nullable Run steal(Worker<M, P> thief) {
        Run longest = runs.get(0);
        for (Run run : runs) {
            longest = run.end - run.next > longest.end - longest.next ? run : longest;
        }
        int half = (longest.end - longest.next) / 2;
        if (half < Math.max(1, morsels.size() / (MIN_STOLEN_SHARE * workers.size()))) {
            return null;
        }
        Run run = new Run(longest.end - half, longest.end, thief);
        longest.end -= half;
        runs.add(runs.indexOf(longest) + 1, run);
        return run;
    }

    /** The runs after a failed one no longer matter. Those before it may still meet an error of their own. */
    private synchronized void fail(Run failed, Throwable failure) {
        failed.failure = failed.failure != null ? failed.failure : failure;
        boolean endsAll = !(failure instanceof SqlException);
        for (Run run : runs) {
            if (run.first >= failed.first || endsAll) {
                if (run.next < run.end && run.failure == null) {
                    run.failure = failure;
                }
                run.end = run.next;
            }
        }
    }

    /** An interrupt does not end the wait, since a helper must not outlive the snapshot that it reads. */
    private void awaitHelpers(Run first) {
        boolean interrupted = false;
        while (isHelped()) {
            LockSupport.parkNanos(CANCEL_POLL_NANOS);
            interrupted |= Thread.interrupted();
            try {
                first.worker.execution().checkCancelled();
            } catch (SqlException e) {
                cancel(first, e);
            }
        }
        if (interrupted) {
            caller.interrupt();
        }
    }

    private synchronized void cancel(Run first, SqlException cause) {
        fail(first, cause);
        first.failure = cause;
        for (Worker<M, P> worker : workers.subList(1, workers.size())) {
            worker.execution().stop();
        }
    }

    /** Once this has said no, a helper that starts late finds nothing to take. */
    private synchronized boolean isHelped() {
        if (helping == 0) {
            for (Run run : runs) {
                run.end = run.next;
            }
        }
        return helping > 0;
    }
}
