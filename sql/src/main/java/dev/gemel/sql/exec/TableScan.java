package dev.gemel.sql.exec;

import dev.gemel.mergetree.scan.Scannable;
import dev.gemel.mergetree.scan.Scanner;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.eval.Environment;
import dev.gemel.sql.eval.Evaluator;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.eval.ListArgument;
import dev.gemel.sql.eval.StaysOnCaller;
import dev.gemel.sql.eval.ValueArgument;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.physical.ScanArgument;
import dev.gemel.sql.table.Argument;
import dev.gemel.sql.table.Definitions;
import dev.gemel.sql.table.KeyRange;
import dev.gemel.sql.table.TableCursor;
import dev.gemel.sql.table.TreePath;
import dev.gemel.sql.table.TreeScan;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.vector.ScanStage;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** See {@link Node.TableScan}. It begins with a cursor, and changes to batches where a range turns out to be long. */
final class TableScan extends Operator implements Definitions {
    private static final int STEPS_BEFORE_BATCHES = 64;

    final Node.TableScan node;
    private final Operators operators;
    private final Execution execution;
    private final Registers row;
    private final TableCursor cursor;
    private final Registers.Loader loader;
    private final Evaluator[] filter;
    private final Map<Integer, Evaluator> definitions = new HashMap<>();

    /** The cursor, if it reads whole ranges of a tree. */
    final @Nullable TreeScan ranges;

    private boolean mayBatch;
    private @Nullable BatchedRange batches;
    private boolean inBatches;
    private int steps;

    /** If set, the next opening reads just this, after passing over some entries. */
    private @Nullable KeyRange confinement;

    private long passedOver;

    TableScan(Node.TableScan node, Operators operators) {
        this.node = node;
        this.operators = operators;
        this.execution = operators.execution;
        Environment environment = operators.environment;
        row = environment.define(node.source(), 0);
        for (Map.Entry<Integer, Expr> definition : node.definitions().entrySet()) {
            definitions.put(definition.getKey(), environment.evaluator(definition.getValue()));
        }
        cursor = node.path().newCursor(execution, arguments(node, environment), this);
        loader = cursor.row();
        filter = environment.evaluators(node.filter());
        ranges = cursor instanceof TreeScan tree && tree.path().isSequential() ? tree : null;
        mayBatch = !execution.isWorker() && hasBatches();
    }

    private static @Nullable Argument[] arguments(Node.TableScan node, Environment environment) {
        int count = 0;
        for (ScanArgument argument : node.arguments()) {
            count = Math.max(count, argument.number() + 1);
        }
        @Nullable Argument[] arguments = new Argument[count];
        for (ScanArgument argument : node.arguments()) {
            arguments[argument.number()] = argument.isList()
                    ? ListArgument.of(argument.parts().get(0), environment)
                    : new ValueArgument(environment.evaluators(argument.parts()));
        }
        return arguments;
    }

    /** Whether its rows can be decoded from batches of entries. A virtual column would need the rest of its row. */
    boolean hasBatches() {
        if (ranges == null || !ranges.path().isCovering()) {
            return false;
        }
        for (int column : node.definitions().keySet()) {
            if (!ranges.path().table().table().columns().get(column).stored()) {
                return false;
            }
        }
        return true;
    }

    Scannable tree() {
        TreePath path = Objects.requireNonNull(ranges).path();
        return (Scannable)
                execution.context().tree(path.table().table(), path.tree().id());
    }

    /** A stage for ranges within {@code whole}. For a worker, call it on the statement's own thread. */
    ScanStage newStage(KeyRange whole, boolean wantsKeys) {
        TreeScan tree = Objects.requireNonNull(ranges);
        Scanner scanner = execution.isWorker() ? tree().forkScanner(whole.low(), whole.high()) : tree().scanner();
        if (scanner == null) {
            throw new StaysOnCaller();
        }
        return new ScanStage(node.source(), tree.path(), tree.row(), scanner, execution, wantsKeys);
    }

    /** Lets a worker's scan use batches for ranges within {@code whole}. */
    void allowBatches(KeyRange whole) {
        mayBatch = hasBatches();
        batches = mayBatch ? new BatchedRange(this, operators, whole) : null;
    }

    void confine(KeyRange range, long entriesToPassOver) {
        confinement = range;
        passedOver = entriesToPassOver;
    }

    @Override
    public Value valueOf(int column) {
        Evaluator definition = definitions.get(column);
        return definition == null ? Objects.requireNonNull(Expr.NULL.literalValue()) : definition.eval();
    }

    @Override
    void open() {
        steps = 0;
        inBatches = false;
        if (confinement == null) {
            cursor.open();
        } else {
            Objects.requireNonNull(ranges).open(confinement);
            confinement = null;
            cursor.skip(passedOver);
        }
    }

    @Override
    boolean next() {
        while (true) {
            if ((inBatches || steps >= STEPS_BEFORE_BATCHES) && nextInBatches()) {
                return true;
            } else if (!cursor.next()) {
                return false;
            }
            row.moveTo(loader);
            if (mayBatch) {
                steps = Objects.requireNonNull(ranges).stepped() ? steps + 1 : 0;
            }
            execution.step();
            if (Evaluator.hold(filter)) {
                return true;
            }
        }
    }

    /** Returns false when the cursor must go on. */
    @CompiledAlone
    private boolean nextInBatches() {
        if (!inBatches) {
            KeyRange rest = Objects.requireNonNull(ranges).leaveStretch();
            batches = batches != null ? batches : new BatchedRange(this, operators, rest);
            batches.open(rest, STEPS_BEFORE_BATCHES);
            steps = 0;
            inBatches = true;
        }
        BatchedRange range = Objects.requireNonNull(batches);
        while (range.next()) {
            row.moveTo(loader);
            if (holdFrom(range.checked)) {
                return true;
            }
        }
        inBatches = false;
        return false;
    }

    private boolean holdFrom(int first) {
        for (int i = first; i < filter.length; i++) {
            if (filter[i].truth() != Evaluator.TRUE) {
                return false;
            }
        }
        return true;
    }

    @Override
    long skip(long rows) {
        if (filter.length > 0 || inBatches) {
            return super.skip(rows);
        }
        steps = 0;
        return cursor.skip(rows);
    }

    @Override
    long entriesRead() {
        return cursor.entriesRead() + (batches == null ? 0 : batches.entriesRead());
    }
}
