package dev.gemel.sql.exec;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.eval.StaysOnCaller;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.physical.Plan;
import dev.gemel.sql.table.KeyRange;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A plan that fills a sink. If it starts with a scan and goes on through filters and joins, it looks at how long the scan
 * really is, and for a long one uses batches where its operators allow, and threads where its sink does.
 */
final class Pipeline {
    /** Fewer entries are read by a cursor. */
    private static final int MIN_BATCHED_ENTRIES = 200;

    // In the units of Costs.
    private static final double MIN_PARALLEL_WORK = 400_000;
    private static final double MORSEL_WORK = 100_000;

    private static final int MAX_MORSELS = 128;
    private static final int MAX_RANGES = 64;

    /** More ranges than that are listed if each has this much work. */
    private static final double RANGE_WORK = 4000;

    private static final int MAX_COSTLY_RANGES = 1024;

    // A join's left input is sliced if it has enough rows, and costs so little that every thread can compute it.
    private static final double MIN_SLICED_ROWS = 16;
    private static final long MAX_SLICED_ROWS = 1 << 14;
    private static final double MAX_SLICED_SHARE = 0.1;

    /** The plan is followed to the letter, hash tables and all, unless its scan is this many times shorter than expected. */
    private static final double MAX_OVERESTIMATE = 8;

    final PlanRows rows;
    private final Plan plan;
    private final List<Node> passed;
    private final Operators operators;
    private final @Nullable Node sliced;
    private final PipelineWorker own;

    Pipeline(Plan plan, List<Node> passed, Operators operators) {
        this.plan = plan;
        this.passed = passed;
        this.operators = operators;
        this.sliced = operators.profile() == null ? joinToSlice(plan) : null;
        this.own = new PipelineWorker(plan, sliced, passed, operators);
        this.rows = own.rows;
    }

    /** The first join that has enough rows on its left, where the first scan has not. */
    private static @Nullable Node joinToSlice(Plan plan) {
        double cost = plan.estimate().cost();
        Node.Join found = null;
        Node node = plan.root();
        while (cost >= MIN_PARALLEL_WORK && (node instanceof Node.Join || node instanceof Node.Filter)) {
            if (node instanceof Node.Join join) {
                node = join.left();
                found = node.estimate().rows() >= MIN_SLICED_ROWS ? join : found;
            } else {
                node = ((Node.Filter) node).input();
            }
        }
        return found != null
                        && node.estimate().rows() < MIN_SLICED_ROWS
                        && found.left().estimate().cost() <= MAX_SLICED_SHARE * cost
                ? found
                : null;
    }

    boolean isBareScan() {
        return plan.root() instanceof Node.TableScan scan && scan.filter().isEmpty();
    }

    long count() {
        TableScan scan = own.driver;
        List<KeyRange> ranges = scan == null || !isLong(scan)
                ? null
                : Objects.requireNonNull(scan.ranges).ranges(MAX_RANGES);
        if (scan == null || ranges == null || operators.profile() != null) {
            rows.open();
            return rows.skip(Long.MAX_VALUE);
        }
        return ParallelCount.of(scan.tree(), ranges, operators.execution);
    }

    private boolean isLong(TableScan scan) {
        return !operators.execution.isWorker()
                && (scan.node.path().rows() >= MIN_BATCHED_ENTRIES
                        || plan.estimate().cost() >= MIN_PARALLEL_WORK);
    }

    void drain(Sink sink, Value[] row, boolean mayUseThreads) {
        TableScan scan = own.driver;
        if (scan == null || !isLong(scan)) {
            own.drainRows(sink, row);
            return;
        } else if (!own.preconditionsHold()) {
            return;
        }
        int mostRanges = (int)
                Math.max(MAX_RANGES, Math.min(MAX_COSTLY_RANGES, plan.estimate().cost() / RANGE_WORK));
        List<KeyRange> ranges = Objects.requireNonNull(scan.ranges).ranges(mostRanges);
        long[] sizes = new long[ranges == null ? 0 : ranges.size()];
        double entries = 0;
        for (int i = 0; ranges != null && i < sizes.length; i++) {
            sizes[i] =
                    scan.tree().estimateCount(ranges.get(i).low(), ranges.get(i).high());
            entries += (double) sizes[i];
        }
        double expected = scan.node.path().rows();
        double workPerEntry = plan.estimate().cost() / expected;
        double work = entries * workPerEntry;
        if (ranges == null
                || (entries < MIN_BATCHED_ENTRIES && work < MIN_PARALLEL_WORK)
                || (entries * MAX_OVERESTIMATE < expected && own.hasFallback())) {
            own.drainRows(sink, row);
            return;
        }
        boolean divides = mayUseThreads && work >= MIN_PARALLEL_WORK;
        if (divides && own.slice != null && drainSlices(sink, own.slice)) {
            return;
        }
        List<KeyRange> morsels = new ArrayList<>();
        double morselWork = Math.max(MORSEL_WORK, work / MAX_MORSELS);
        for (int i = 0; i < sizes.length; i++) {
            int parts = work < MIN_PARALLEL_WORK ? 1 : (int) ((double) sizes[i] * workPerEntry / morselWork);
            morsels.addAll(Morsels.split(scan.tree(), ranges.get(i), parts));
        }
        drain(sink, morsels, divides);
        own.shedBatches();
        sink.forgetRow();
    }

    private void drain(Sink sink, List<KeyRange> ranges, boolean mayUseThreads) {
        KeyRange whole =
                new KeyRange(ranges.get(0).low(), ranges.get(ranges.size() - 1).high());
        List<PipelineWorker.Morsel> morsels = new ArrayList<>();
        for (KeyRange range : ranges) {
            morsels.add(new PipelineWorker.Morsel(range));
        }
        if (own.prepare(whole, sink)) {
            run(sink, morsels, mayUseThreads ? workers(sink, whole, morsels.size()) : List.of(own));
        }
    }

    /** Returns false, having given the sink nothing, if slices will not do. */
    private boolean drainSlices(Sink sink, Slice slice) {
        List<PipelineWorker> workers = workers(sink, null, MAX_MORSELS);
        try {
            long count = workers.size() == 1 ? 0 : countRows(slice);
            if (count < MIN_SLICED_ROWS / 2 || count == MAX_SLICED_ROWS) {
                return false;
            }
            List<PipelineWorker.Morsel> morsels = new ArrayList<>();
            long parts = Math.min(count, MAX_MORSELS);
            for (long i = 0; i < parts; i++) {
                morsels.add(new PipelineWorker.Morsel(null, count * i / parts, count * (i + 1) / parts));
            }
            boolean hasRows = true;
            for (PipelineWorker worker : workers) {
                hasRows = hasRows && worker.prepare(null, sink);
            }
            if (hasRows) {
                run(sink, morsels, workers);
            }
            return true;
        } finally {
            slice.reset();
        }
    }

    private long countRows(Slice slice) {
        try {
            slice.reset();
            slice.open();
            return slice.skip(MAX_SLICED_ROWS);
        } catch (SqlException e) {
            // One thread finds out whether another error comes before it.
            operators.execution.checkCancelled();
            return 0;
        }
    }

    private void run(Sink sink, List<PipelineWorker.Morsel> morsels, List<PipelineWorker> workers) {
        if (workers.size() == 1) {
            for (PipelineWorker.Morsel morsel : morsels) {
                own.process(morsel, sink);
            }
            return;
        }
        sink.setPartial(true);
        try {
            List<Sink> parts = new Morsels<>(morsels, workers).run(sink);
            for (Sink later : parts.subList(1, parts.size())) {
                if (!sink.absorb(later)) {
                    throw new StaysOnCaller();
                }
            }
        } catch (RuntimeException | Error e) {
            for (PipelineWorker worker : workers) {
                worker.clearParts();
            }
            throw e;
        }
        sink.setPartial(false);
    }

    private List<PipelineWorker> workers(Sink sink, @Nullable KeyRange whole, int morsels) {
        List<PipelineWorker> workers = new ArrayList<>(List.of(own));
        int threads = Math.min(morsels, operators.execution.context().threads());
        if (threads == 1 || sink.split(operators.execution) == null) {
            return workers;
        }
        try {
            while (workers.size() < threads) {
                Operators other = operators.forWorker();
                PipelineWorker worker = new PipelineWorker(plan, sliced, passed, other);
                if (!other.environment.isClosed()) {
                    break;
                }
                if (whole != null) {
                    worker.prepare(whole, sink);
                }
                workers.add(worker);
            }
        } catch (StaysOnCaller e) {
            // Something in the plan needs the statement's own thread.
            return List.of(own);
        }
        return workers;
    }
}
