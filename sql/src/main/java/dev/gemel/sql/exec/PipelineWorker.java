package dev.gemel.sql.exec;

import dev.gemel.sql.eval.Environment;
import dev.gemel.sql.eval.Evaluator;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.physical.Plan;
import dev.gemel.sql.spill.JoinTable;
import dev.gemel.sql.table.KeyRange;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.vector.Batch;
import dev.gemel.sql.vector.FilterStage;
import dev.gemel.sql.vector.JoinStage;
import dev.gemel.sql.vector.ProjectionStage;
import dev.gemel.sql.vector.ScanStage;
import dev.gemel.sql.vector.Stage;
import dev.gemel.sql.vector.VectorExprs;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A {@link Pipeline}'s operators for one thread, in their row form and, if they have one, their batch form. */
final class PipelineWorker implements Morsels.Worker<PipelineWorker.Morsel, Sink> {
    /** A range of the first scan, or without one a stretch of the rows of the {@link #slice}. */
    record Morsel(@Nullable KeyRange range, long firstRow, long endRow) {
        Morsel(KeyRange range) {
            this(range, 0, 0);
        }
    }

    private static final int SHED_AFTER_ENTRIES = 1 << 13;

    final PlanRows rows;

    /** The scan that it starts with, if its ranges can be read separately. */
    @Nullable
    TableScan driver;

    /** Where the rows can be divided if the first scan gives too few, or null. */
    @Nullable
    Slice slice;

    private final @Nullable Node sliced;
    private final Plan plan;
    private final List<Node> passed;
    private final Operators operators;
    private final Value[] row;
    private final IdentityHashMap<Node, HashLookup> lookups = new IdentityHashMap<>(2);
    private Evaluator[] preconditions = {};
    private boolean divisible = true;
    private boolean hasBatchForm;

    private @Nullable ScanStage entries;
    private @Nullable ProjectionStage batches;
    private boolean usesBatches;
    private @Nullable Sink prototype;
    private final List<Sink> parts = new ArrayList<>();

    PipelineWorker(Plan plan, @Nullable Node sliced, List<Node> passed, Operators operators) {
        this.sliced = sliced;
        this.plan = plan;
        this.passed = passed;
        this.operators = operators;
        this.row = new Value[plan.outputs().size()];
        this.hasBatchForm = true;
        Operator root = rowForm(plan.root());
        for (Node node : passed) {
            root = operators.counted(node, root);
        }
        this.rows = new PlanRows(root, operators.environment.evaluators(plan.outputs()));
        driver = divisible ? driver : null;
    }

    /** Follows the left inputs down to the scan, and notes what it meets. */
    @SuppressWarnings("ReferenceEquality") // it looks for that very node
    private Operator rowForm(Node node) {
        Environment environment = operators.environment;
        if (node instanceof Node.Precondition gate) {
            preconditions = environment.evaluators(gate.conditions());
            return operators.counted(node, new Precondition(rowForm(gate.input()), preconditions));
        } else if (node instanceof Node.Filter filter) {
            return operators.counted(
                    node, new Filter(rowForm(filter.input()), environment.evaluators(filter.conditions())));
        } else if (node instanceof Node.Join join) {
            Operator left = rowForm(join.left());
            if (join == sliced) {
                slice = new Slice(left);
                left = slice;
            }
            return operators.counted(node, new Join(join, left, rightOf(join), operators));
        } else if (node instanceof Node.TableScan scan) {
            TableScan operator = new TableScan(scan, operators);
            driver = operator.ranges != null ? operator : null;
            return operators.counted(node, operator);
        }
        return operators.of(node);
    }

    /** What depends on an outer query's row would be made again for each range. */
    private Operator rightOf(Node.Join join) {
        Node right = join.right();
        Node access = right instanceof Node.Filter filter ? filter.input() : right;
        divisible &= join.unmatched() == null
                && !(access instanceof Node.HashLookup lookup && lookup.correlated())
                && !(access instanceof Node.Materialize kept && kept.correlated());
        if (!(access instanceof Node.HashLookup node)) {
            hasBatchForm = false;
            return operators.of(right);
        }
        HashLookup lookup = new HashLookup(node, operators);
        lookups.put(node, lookup);
        Operator counted = operators.counted(node, lookup);
        if (right instanceof Node.Filter filter) {
            hasBatchForm = false;
            return operators.counted(right, new Filter(counted, operators.environment.evaluators(filter.conditions())));
        }
        return counted;
    }

    boolean preconditionsHold() {
        return Evaluator.hold(preconditions);
    }

    boolean hasFallback() {
        for (Node node : lookups.keySet()) {
            if (((Node.HashLookup) node).fallback() != null) {
                return true;
            }
        }
        return false;
    }

    void drainRows(Sink sink, Value[] values) {
        TopRows top = topRows(sink);
        int first = top == null ? -1 : top.column;
        for (rows.open(); rows.next(); ) {
            if (top != null) {
                values[first] = rows.column(first);
                if (top.rejects(values[first])) {
                    continue;
                }
            }
            rows.read(values, first);
            sink.add(values);
        }
    }

    /** Which rows a cutoff drops depends on how they were divided, so it must not decide whether an error is met. */
    private @Nullable TopRows topRows(Sink sink) {
        TopRows top = sink.topRows();
        for (int i = 0; top != null && i < plan.outputs().size(); i++) {
            top = i != top.column && plan.outputs().get(i).mayFail() ? null : top;
        }
        return top;
    }

    /** Gets ready for ranges within {@code whole}, or without it for slices, unless it finds that there are no rows. Call it on the statement's own thread. */
    boolean prepare(@Nullable KeyRange whole, Sink sink) {
        TableScan scan = Objects.requireNonNull(driver);
        prototype = sink;
        parts.clear();
        usesBatches = whole != null
                && hasBatchForm
                && scan.hasBatches()
                && VectorExprs.canEvaluate(expressions(plan.root(), new ArrayList<>(plan.outputs())));
        if (!buildTables(plan.root())) {
            return false;
        }
        if (whole == null) {
            Objects.requireNonNull(slice).reset();
        } else if (usesBatches && batches == null) {
            entries = scan.newStage(whole, false);
            Stage stage = batchForm(plan.root(), entries);
            for (Node node : passed) {
                stage = counted(node, stage, null);
            }
            batches = new ProjectionStage(stage, plan.outputs(), operators.environment);
        } else if (!usesBatches && operators.execution.isWorker()) {
            scan.allowBatches(whole);
        }
        return true;
    }

    /** Returns false if an inner join has nothing to match. */
    private boolean buildTables(Node node) {
        long start = System.nanoTime();
        boolean hasRows = buildTablesOf(node);
        operators.addTime(node, start);
        return hasRows;
    }

    private boolean buildTablesOf(Node node) {
        if (!(node instanceof Node.Join join)) {
            return node instanceof Node.TableScan || buildTables(inputOf(node));
        }
        HashLookup lookup = lookups.get(join.right() instanceof Node.Filter filter ? filter.input() : join.right());
        if (!buildTables(join.left())) {
            return false;
        } else if (lookup == null) {
            return true;
        }
        long start = System.nanoTime();
        lookup.build.ensure();
        operators.addTime(join.right(), start);
        usesBatches &= lookup.build.table.isInMemory();
        return join.optional() || !lookup.isAlwaysEmpty();
    }

    private static Node inputOf(Node node) {
        return node instanceof Node.Filter filter ? filter.input() : ((Node.Precondition) node).input();
    }

    private static List<Expr> expressions(Node node, List<Expr> into) {
        if (node instanceof Node.TableScan scan) {
            into.addAll(scan.filter());
            return into;
        } else if (node instanceof Node.Join join) {
            into.addAll(HashLookup.probesOf((Node.HashLookup) join.right()));
            return expressions(join.left(), into);
        }
        into.addAll(node instanceof Node.Filter filter ? filter.conditions() : List.of());
        return expressions(inputOf(node), into);
    }

    private Stage batchForm(Node node, ScanStage source) {
        Environment environment = operators.environment;
        if (node instanceof Node.TableScan scan) {
            return counted(
                    node,
                    scan.filter().isEmpty() ? source : new FilterStage(source, scan.filter(), environment),
                    source);
        } else if (node instanceof Node.Join join) {
            Node.HashLookup lookup = (Node.HashLookup) join.right();
            ProjectionStage keys =
                    new ProjectionStage(batchForm(join.left(), source), HashLookup.probesOf(lookup), environment);
            JoinTable table = Objects.requireNonNull(lookups.get(lookup)).build.table;
            Stage stage = new JoinStage(keys, lookup, join.optional(), table, operators.execution);
            Profile profile = operators.profile();
            return profile == null ? stage : profile.counted(node, profile.countedUntimed(lookup, stage), null);
        }
        Stage input = batchForm(inputOf(node), source);
        return counted(
                node,
                node instanceof Node.Filter filter ? new FilterStage(input, filter.conditions(), environment) : input,
                null);
    }

    private Stage counted(Node node, Stage stage, @Nullable ScanStage source) {
        Profile profile = operators.profile();
        return profile == null ? stage : profile.counted(node, stage, source);
    }

    @Override
    public Execution execution() {
        return operators.execution;
    }

    @Override
    public Sink startPart() {
        Sink part = Objects.requireNonNull(Objects.requireNonNull(prototype).split(operators.execution));
        part.setPartial(true);
        parts.add(part);
        return part;
    }

    @Override
    public void process(Morsel morsel, Sink sink) {
        if (morsel.range != null) {
            process(morsel.range, sink);
        } else {
            Objects.requireNonNull(slice).confine(morsel.firstRow, morsel.endRow);
            drainRows(sink, row);
        }
    }

    private void process(KeyRange morsel, Sink sink) {
        long delivered = 0;
        if (usesBatches) {
            ScanStage source = Objects.requireNonNull(entries);
            ProjectionStage stage = Objects.requireNonNull(batches);
            TopRows top = topRows(sink);
            stage.reset();
            stage.cutOff(top, top == null ? -1 : top.column);
            source.open(morsel, Batch.CAPACITY);
            while (stage.next()) {
                sink.add(stage.vectors, stage.batch().rows, stage.batch().count);
            }
            if (!source.isBlocked()) {
                return;
            }
            delivered = source.delivered();
        }
        Objects.requireNonNull(driver).confine(morsel, delivered);
        drainRows(sink, row);
    }

    @Override
    public void finishPart(Sink part) {
        part.finishPart();
    }

    /** After a long scan, making its batches again is cheap. Keeping them would pin them for as long as the result is open. */
    void shedBatches() {
        if (entries != null && entries.entriesRead() >= SHED_AFTER_ENTRIES) {
            entries.close();
            entries = null;
            batches = null;
        }
        parts.clear();
    }

    void clearParts() {
        for (Sink part : parts) {
            part.clear();
        }
    }
}
