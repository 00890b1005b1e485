package dev.gemel.mergetree.job;

import dev.gemel.mergetree.job.Planner.Plan;
import dev.gemel.mergetree.memory.Generation;
import dev.gemel.mergetree.memory.Slice;
import dev.gemel.mergetree.view.Shared;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.mergetree.view.View;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.background.BackgroundTask;
import dev.gemel.pager.io.Mutex;
import dev.gemel.pager.io.RangeLock;
import dev.gemel.pager.txn.Pager;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A JVM's background work on one database, a step at a time. Its lock guards everything in it. */
public final class Worker {
    /** A step waits this long for the write lock. Longer would hold up closing, and checkpoints by its snapshot. */
    private static final long WAIT_MILLIS = 200;

    /** After that the thread is left to other databases for this long, unless a commit here comes first. */
    private static final long BUSY_PAUSE_MILLIS = 200;

    private static final long RETRY_MILLIS = 1000;

    /** Other connections' writes could keep {@link #catchUp} going for ever. */
    private static final int MAX_CATCH_UP_STEPS = 10_000;

    /**
     * While merging is urgent, this many memtables' worth of it are done between flushes. Memory then fills, and that
     * slows writers to the pace at which their garbage can be collected.
     */
    private static final int URGENT_WORK_PER_FLUSH = 6;

    /**
     * What a merge step frees can hold the next one's output only after a checkpoint, which the next one's snapshot would
     * put off. So one is made in between, if more than one page in this many is free.
     */
    private static final int MAX_FREE_SHARE = 16;

    /** Closing does merges and folds of up to this many blocks, since short-lived processes would never do any. */
    private static final int CLOSING_BLOCKS = 4;

    /** Jobs whose segments are written and durable. {@code releasedUpTo} is the end of their generation, or 0. */
    private record Finished(List<Job> jobs, Reservation reservation, long releasedUpTo) {}

    private final Mutex lock = new Mutex();
    private final Purges purges = new Purges();
    private final Reversals reversals = new Reversals();
    private final FailingTrees failing;
    private final Freezing freezing;
    private final View reader;
    private final View writer;
    private final int threads;

    /** By tree, the newest flush that the fold under way is to take. */
    private final Map<Long, Long> folding = new HashMap<>();

    /** The trees on which the next flush has failed already. */
    private final Set<Long> plainFlushes = ConcurrentHashMap.newKeySet();

    /** The tree that is at fault if this step fails, or 0. */
    private volatile long suspect;

    /** How much urgent work comes before the next flush. */
    private long owedBytes;

    /** The log position after the last link, if that left much of the file free, and else 0. */
    private long holedAt;

    private @Nullable RangeLock merger;
    private @Nullable Finished finished;

    // The meta-tree at which no tree last had anything due, so that polling need not look at each again.
    private long quietStamp;
    private boolean quietWhenIdle = true;

    public Worker(Pager pager, Shared shared, int threads) {
        this.reader = new View(pager.sibling(), shared);
        this.writer = new View(pager.sibling(), shared);
        this.threads = threads;
        this.freezing = new Freezing(reader);
        this.failing = new FailingTrees(pager.backgroundFailures());
    }

    /** A step for the background pool. Returns the milliseconds until the next. */
    public long stepInBackground(boolean idle) {
        lock.lock();
        try {
            return stepOnce(idle) ? 0 : failing.isEmpty() ? BackgroundTask.UNTIL_WOKEN : RETRY_MILLIS;
        } catch (RuntimeException | Error e) {
            if (isBusy(e)) {
                return BUSY_PAUSE_MILLIS;
            } else if (suspect == 0) {
                throw e;
            }
            return 0;
        } finally {
            lock.unlock();
        }
    }

    /** Returns whether it did anything. A tree that has failed is tried again when nothing else is due. */
    public boolean step(boolean idle) {
        lock.lock();
        try {
            return stepOnce(idle) || (failing.resume() && stepOnce(idle));
        } finally {
            lock.unlock();
        }
    }

    /** Does all that is due. If a tree fails, the others are done first, and the failure is returned. */
    public @Nullable RuntimeException catchUp() {
        RuntimeException first = null;
        Set<Long> failed = new HashSet<>();
        for (int steps = 0; steps < MAX_CATCH_UP_STEPS; steps++) {
            lock.lock();
            try {
                if (steps == 0) {
                    failing.resume();
                }
                if (!stepOnce(true)) {
                    break;
                }
            } catch (RuntimeException e) {
                if (isBusy(e) || suspect == 0 || !failed.add(suspect)) {
                    throw e;
                }
                first = first != null ? first : e;
            } finally {
                lock.unlock();
            }
            if (Thread.currentThread().isInterrupted()) {
                throw new StorageException(Kind.INTERRUPTED, "interrupted while merging " + reader.pager.name());
            }
        }
        return first;
    }

    /**
     * Flushes memory as the background would, if that needs a purge, which a flush within one transaction cannot have.
     * A busy lock or a failing tree is left for that flush to meet again.
     */
    public void flushInSteps() {
        lock.lock();
        try {
            // The frozen generation, and then the one that was active.
            for (int round = 0; round < 2 && read(Purges::isNeeded); round++) {
                maintain(this::freeze);
                long start = read(view -> view.pages.logicalStart());
                for (int steps = 0;
                        steps < MAX_CATCH_UP_STEPS && read(view -> view.pages.logicalStart()) == start;
                        steps++) {
                    owedBytes = 0;
                    if (!stepOnce(false)) {
                        return;
                    }
                }
            }
        } catch (RuntimeException e) {
            finished = null;
            unlockMerger();
            if (!isBusy(e) && !FailingTrees.isOfTree(e)) {
                throw e;
            }
        } finally {
            lock.unlock();
        }
    }

    private <T> T read(Function<View, T> question) {
        // The last close may have been cut short.
        reader.close();
        reader.begin();
        try {
            return question.apply(reader);
        } finally {
            reader.close();
        }
    }

    private static boolean isBusy(Throwable failure) {
        return failure instanceof StorageException known && known.kind() == Kind.BUSY;
    }

    /** After BUSY, the next call goes on where this one stopped. */
    private boolean stepOnce(boolean idle) {
        suspect = 0;
        try {
            if (finished != null) {
                link(finished);
                return true;
            }
            freezing.prepareMemory(idle);
            return read(view -> schedule(idle));
        } catch (RuntimeException | Error e) {
            if (suspect != 0 && !isBusy(e)) {
                failing.fail(suspect, e);
            }
            throw e;
        } finally {
            if (finished == null) {
                unlockMerger();
            }
        }
    }

    private boolean schedule(boolean idle) {
        boolean quiet = reader.meta.stamp() == quietStamp && (quietWhenIdle || !idle);
        if (!quiet && !reader.meta.reservations().isEmpty()) {
            return lockMerger() && maintain(() -> Housekeeping.freeReservations(writer));
        }
        Plan plan = quiet ? null : bestPlan(idle);
        if (plan == null || !plan.urgent() || owedBytes <= 0) {
            Generation frozen = reader.frozen();
            if (frozen != null) {
                return lockMerger() && flush(frozen);
            } else if (freezing.isDue(reader.shared.memtables.active(), idle)) {
                return lockMerger() && maintain(this::freeze);
            }
        }
        if (!quiet && new Housekeeping(reader).isDue()) {
            return lockMerger() && maintain(() -> Foreground.keepHouse(writer));
        }
        Reversals.Due due = plan != null && plan.urgent() ? null : reversals.next(reader, failing);
        if (due != null) {
            suspect = due.tree();
            return lockMerger() && reverse(due);
        } else if (plan != null) {
            suspect = plan.tree().id;
            return lockMerger() && (plan.fold() ? fold(plan.tree().id, idle) : merge(plan));
        }
        if (!quiet && failing.isEmpty()) {
            quietStamp = reader.meta.stamp();
            quietWhenIdle = idle;
            folding.clear();
        }
        return false;
    }

    private @Nullable Plan bestPlan(boolean idle) {
        Plan best = null;
        List<Long> ids = reader.pager.backgroundFailures().isEmpty() && failing.isEmpty()
                ? reader.meta.treesWithSegments()
                : reader.meta.treeIds();
        failing.retain(ids);
        for (Long id : ids) {
            if (!failing.isPaused(id)) {
                suspect = id;
                Plan plan = Planner.plan(reader.tree(id), idle, folding.getOrDefault(id, 0L));
                if (plan == null) {
                    failing.recover(id);
                } else if (best == null || plan.isBefore(best)) {
                    best = plan;
                }
            }
        }
        suspect = 0;
        return best;
    }

    private void freeze() {
        if (writer.frozen() == null && writer.shared.memtables.active().weight() > 0) {
            writer.freeze();
        }
    }

    /** Flushes a generation, or first takes a step towards making room for that. */
    private boolean flush(Generation frozen) {
        Map<TreeState, List<Slice>> slices = new LinkedHashMap<>();
        for (Long id : frozen.trees()) {
            TreeState tree = reader.tree(id).sync();
            List<Slice> own = new ArrayList<>();
            if (tree.lastSeen() != null) {
                frozen.addSlices(id, tree.record().memoryStart, frozen.end(), own);
            }
            if (!own.isEmpty()) {
                slices.put(tree, own);
            }
        }
        for (Map.Entry<TreeState, List<Slice>> each : slices.entrySet()) {
            if (purge(each.getKey(), each.getValue(), frozen.end())) {
                return true;
            }
        }
        List<Job> jobs = new ArrayList<>();
        slices.forEach((tree, own) -> jobs.add(new Flush(tree, own, frozen.end(), plainFlushes.contains(tree.id))));
        owedBytes = (long) URGENT_WORK_PER_FLUSH * reader.shared.memtableBytes;
        return run(jobs, frozen.end());
    }

    /** A purge only saves space, so one that fails is given up, and the flush or a later merge reports the cause. */
    private boolean purge(TreeState tree, List<Slice> slices, long generationEnd) {
        try {
            MergeStep step = failing.isPaused(tree.id) ? null : purges.next(tree, slices, generationEnd, threads);
            if (step != null) {
                run(List.of(step), 0);
                purges.ran(tree, step);
            }
            return step != null;
        } catch (RuntimeException e) {
            if (isBusy(e)) {
                throw e;
            }
            purges.end(tree);
            if (!FailingTrees.isOfTree(e)) {
                throw e;
            }
            // What it has reserved is freed by the next step.
            return true;
        }
    }

    private boolean merge(Plan plan) {
        MergeStep step = new MergeStep(plan.tree(), plan.from(), plan.to(), threads);
        for (Piece piece : step.pieces) {
            owedBytes -= piece.expectedBytes;
        }
        return run(List.of(step), 0);
    }

    private boolean run(List<Job> jobs, long releasedUpTo) {
        long expectedBytes = 0;
        for (Job job : jobs) {
            for (Piece piece : job.pieces) {
                expectedBytes += piece.expectedBytes;
            }
        }
        Reservation reservation = new Reservation(writer, WAIT_MILLIS, expectedBytes, holedAt);
        List<Consumer<View>> parts = new ArrayList<>();
        for (Job job : jobs) {
            for (Piece piece : job.pieces) {
                parts.add(view -> runPiece(job, piece, view, reservation));
            }
        }
        new Crew(parts).run(reader, threads);
        if (!parts.isEmpty()) {
            reader.extents.sync();
        }
        finished = new Finished(jobs, reservation, releasedUpTo);
        return true;
    }

    private void runPiece(Job job, Piece piece, View view, Space space) {
        try {
            piece.run(view, space);
        } catch (RuntimeException e) {
            if (job instanceof Flush && FailingTrees.isOfTree(e) && plainFlushes.add(job.treeId)) {
                suspect = job.treeId;
            }
            throw e;
        }
    }

    private void link(Finished work) {
        writer.beginMaintenance(WAIT_MILLIS);
        // Should the commit fail, the reservation is freed like that of a dead process.
        finished = null;
        boolean holed;
        try {
            work.reservation.settle();
            for (Job job : work.jobs) {
                job.link(writer);
            }
            writer.pages.releaseLogicalBefore(work.releasedUpTo);
            writer.commit();
            holed = work.releasedUpTo == 0 && writer.pages.freePageCount() > writer.pages.pageCount() / MAX_FREE_SHARE;
            holedAt = holed ? writer.pages.position() : 0;
        } finally {
            writer.close();
        }
        if (work.releasedUpTo == 0) {
            failing.recover(work.jobs.get(0).treeId);
        } else {
            plainFlushes.clear();
        }
        if (holed) {
            writer.pager.checkpoint();
        }
    }

    /** A fold is planned again under the lock, since it works on the newest levels and not on a snapshot's. */
    private boolean fold(Long id, boolean idle) {
        return maintain(() -> {
            TreeState tree = writer.tree(id);
            Plan plan = Planner.plan(tree, idle, folding.getOrDefault(id, 0L));
            if (plan != null && plan.fold()) {
                if (plan.from() == 0) {
                    folding.put(id, tree.record().flushes);
                }
                owedBytes -= Fold.run(tree, plan.from(), true);
            }
        });
    }

    private boolean reverse(Reversals.Due due) {
        maintain(due.step() == Reversals.Step.FREEZE ? this::freeze : () -> Reversals.take(due, writer));
        reversals.took(due);
        return true;
    }

    private boolean maintain(Runnable change) {
        reader.close();
        writer.beginMaintenance(WAIT_MILLIS);
        try {
            change.run();
            writer.commit();
        } finally {
            writer.close();
        }
        return true;
    }

    private boolean lockMerger() {
        merger = reader.pager.tryLockMerger();
        return merger != null;
    }

    private void unlockMerger() {
        RangeLock held = merger;
        merger = null;
        if (held != null) {
            held.close();
        }
    }

    /** Links what is finished if that is possible now, and lets other processes take over. */
    public void stop() {
        lock.lock();
        try {
            if (finished != null) {
                link(finished);
            }
        } catch (StorageException e) {
            // Nothing is lost: the inputs are all there, and whoever works next frees the reservation.
        } finally {
            finished = null;
            lock.unlock();
            unlockMerger();
        }
    }

    /** After {@link #stop}, leaves no blind write in the log. No other connection, in any process, may be writing. */
    public void finish() {
        flushInSteps();
        if (read(view -> view.shared.memtables.weight() > 0
                || view.frozen() != null
                || !view.meta.reservations().isEmpty())) {
            maintain(() -> {
                Housekeeping.freeReservations(writer);
                for (long id : Foreground.flushAll(writer)) {
                    Foreground.tidy(writer.tree(id), (long) CLOSING_BLOCKS * writer.extents.blockPages());
                }
                Foreground.releaseLog(writer);
            });
        }
    }
}
