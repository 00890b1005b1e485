package dev.gemel.sql.exec;

import dev.gemel.sql.eval.StaysOnCaller;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.physical.Plan;
import dev.gemel.sql.table.KeyRange;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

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

    /** The plan is followed to the letter, hash tables and all, unless its scan is this many times shorter than expected. */
    private static final double MAX_OVERESTIMATE = 8;

    final PlanRows rows;
    private final Plan plan;
    private final List<Node> passed;
    private final Operators operators;
    private final PipelineWorker own;

    Pipeline(Plan plan, List<Node> passed, Operators operators) {
        this.plan = plan;
        this.passed = passed;
        this.operators = operators;
        this.own = new PipelineWorker(plan, passed, operators);
        this.rows = own.rows;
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
        List<KeyRange> ranges = Objects.requireNonNull(scan.ranges).ranges(MAX_RANGES);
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
        List<KeyRange> morsels = new ArrayList<>();
        double morselWork = Math.max(MORSEL_WORK, work / MAX_MORSELS);
        for (int i = 0; i < sizes.length; i++) {
            int parts = work < MIN_PARALLEL_WORK ? 1 : (int) ((double) sizes[i] * workPerEntry / morselWork);
            morsels.addAll(Morsels.split(scan.tree(), ranges.get(i), parts));
        }
        drain(sink, morsels, mayUseThreads && work >= MIN_PARALLEL_WORK);
    }

    private void drain(Sink sink, List<KeyRange> morsels, boolean mayUseThreads) {
        KeyRange whole = new KeyRange(
                morsels.get(0).low(), morsels.get(morsels.size() - 1).high());
        if (!own.prepare(whole, sink)) {
            return;
        }
        List<PipelineWorker> workers = mayUseThreads ? workers(sink, whole, morsels.size()) : List.of(own);
        if (workers.size() == 1) {
            for (KeyRange morsel : morsels) {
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

    private List<PipelineWorker> workers(Sink sink, KeyRange whole, int morsels) {
        List<PipelineWorker> workers = new ArrayList<>(List.of(own));
        int threads = Math.min(morsels, operators.execution.context().threads());
        if (threads == 1 || sink.split(operators.execution) == null) {
            return workers;
        }
        try {
            while (workers.size() < threads) {
                Operators other = operators.forWorker();
                PipelineWorker worker = new PipelineWorker(plan, passed, other);
                if (!other.environment.isClosed()) {
                    break;
                }
                worker.prepare(whole, sink);
                workers.add(worker);
            }
        } catch (StaysOnCaller e) {
            // Something in the plan needs the statement's own thread.
            return List.of(own);
        }
        return workers;
    }
}
