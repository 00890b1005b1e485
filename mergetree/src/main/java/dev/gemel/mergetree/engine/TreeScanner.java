package dev.gemel.mergetree.engine;

import dev.gemel.mergetree.entry.BatchMerge;
import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.entry.Merge;
import dev.gemel.mergetree.scan.EntryBatch;
import dev.gemel.mergetree.scan.Scanner;
import dev.gemel.mergetree.view.TreeMeter;
import dev.gemel.mergetree.view.TreeSources;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps a {@link BatchMerge} on a tree as it changes, and notes what it reads. A fork's tree does not change. */
final class TreeScanner implements Scanner {
    private static final byte[] LEAST_KEY = new byte[0];

    private enum State {
        OPENED,
        /** The scan goes on after the merge's last key. */
        STARTED,
        /** A call is under way, or has thrown. Going on from there would miss entries. */
        FAILED,
        ENDED
    }

    /** All that an open scanner holds. */
    private static final class Reading {
        final TreeSources sources;
        final ScanLookups lookups;
        final BatchMerge runs = new BatchMerge();

        Reading(TreeSources sources, TreeSources forLookups) {
            this.sources = sources;
            this.lookups = new ScanLookups(forLookups);
        }
    }

    private final @Nullable ReadSet reads;
    private final TreeMeter meter;

    /** Null in a fork, which must not touch it. */
    private final @Nullable TreeState tree;

    private @Nullable Reading reading;
    private byte[] low = LEAST_KEY;
    private byte @Nullable [] high;
    private boolean wantKeys;

    private State state = State.ENDED;
    private int noted = ReadSet.NONE;
    private int notedIn;

    /** {@code reads} is told what is read, unless it is null. */
    TreeScanner(@Nullable ReadSet reads, TreeState tree) {
        this(reads, tree, tree.meter);
    }

    private TreeScanner(@Nullable ReadSet reads, @Nullable TreeState tree, TreeMeter meter) {
        this.reads = reads;
        this.tree = tree;
        this.meter = meter;
    }

    static TreeScanner fork(TreeState tree) {
        TreeScanner fork = new TreeScanner(null, null, tree.require().meter.fork());
        fork.reading = new Reading(TreeSources.fork(tree), TreeSources.fork(tree));
        return fork;
    }

    @Override
    public void open(byte @Nullable [] from, byte @Nullable [] to, boolean withKeys) {
        if (reading == null) {
            if (tree == null) {
                throw new StorageException(
                        StorageException.Kind.MISUSE, "a forked scanner cannot be opened once closed");
            }
            reading = new Reading(new TreeSources(tree, true), new TreeSources(tree, true));
        }
        low = from != null ? from : LEAST_KEY;
        high = to;
        wantKeys = withKeys;
        state = State.OPENED;
    }

    @Override
    @CompiledAlone
    public boolean next(EntryBatch into, int maxCount) {
        if (maxCount < 1) {
            throw new IllegalArgumentException("a batch has at least one entry");
        }
        into.clear();
        Reading open = resume();
        if (open == null) {
            return false;
        }
        open.runs.fill(into, Math.min(maxCount, EntryBatch.CAPACITY), wantKeys, open.lookups);
        moved(open.runs, into.count);
        return into.count > 0;
    }

    @Override
    public long count(byte @Nullable [] from, byte @Nullable [] to) {
        open(from, to, false);
        BatchMerge runs = Objects.requireNonNull(resume()).runs;
        if (reads != null && noted != ReadSet.NONE) {
            reads.setValues(noted, ReadSet.NO_VALUES);
        }
        long count = runs.skip(Long.MAX_VALUE);
        meter.scanned(count);
        moved(runs, 0);
        return count;
    }

    private @Nullable Reading resume() {
        Reading open = reading;
        if (open == null || state == State.ENDED) {
            return null;
        } else if (state == State.FAILED) {
            throw new StorageException(StorageException.Kind.MISUSE, "a scan cannot go on after it has failed");
        }
        if (state == State.OPENED || !open.sources.isCurrent() || (reads != null && reads.generation != notedIn)) {
            seek(open);
        }
        state = State.FAILED;
        return open;
    }

    private void seek(Reading open) {
        boolean started = state == State.STARTED;
        state = State.FAILED;
        open.sources.prepare();
        open.lookups.restart();
        Merge merge = open.sources.merge;
        byte[] from = started ? Key.successor(open.runs.lastKey().bytes, open.runs.lastKey().length) : low;
        if (reads != null && tree != null) {
            noted = reads.add(tree, from, high);
            notedIn = reads.generation;
        }
        meter.sought();
        merge.key.set(from, 0, from.length);
        if (merge.seekAbove(true) && tree != null && merge.startsWithTombstone()) {
            seekPastDeleted(tree, merge);
        }
        open.runs.start(merge, open.sources.resolver, high);
    }

    /** A cursor remembers long runs of deleted keys, so that reading the head of a queue does not step over them again. */
    private void seekPastDeleted(TreeState owner, Merge merge) {
        MergedCursor cursor = new MergedCursor(owner);
        cursor.restrict(null, high);
        if (cursor.seekAbove(merge.key.bytes, 0, merge.key.length, true)) {
            merge.key.set(cursor.key().bytes, 0, cursor.key().length);
            merge.seekAbove(true);
        } else {
            merge.leave();
        }
        cursor.reset();
    }

    private void moved(BatchMerge runs, long count) {
        state = count == 0 ? State.ENDED : State.STARTED;
        meter.scanned(count);
        if (reads == null || noted == ReadSet.NONE) {
            return;
        } else if (!runs.hasEnded()) {
            reads.setHigh(noted, runs.lastKey().bytes, 0, runs.lastKey().length, true);
        } else if (high != null) {
            reads.setHigh(noted, high, 0, high.length, false);
        } else {
            reads.setOpen(noted, true);
        }
    }

    @Override
    public void close() {
        if (reading != null) {
            // The view may go on listing the sources for as long as its transaction lasts.
            reading.sources.close();
            reading.lookups.close();
            reading = null;
        }
        low = LEAST_KEY;
        high = null;
        noted = ReadSet.NONE;
    }
}
