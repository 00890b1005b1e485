package dev.gemel.sql.exec;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.eval.Evaluator;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.spill.Holder;
import dev.gemel.sql.spill.JoinTable;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.vector.JoinKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** See {@link Node.HashLookup}. */
final class HashLookup extends Operator implements Registers.Loader {
    /** The index gives way to the table once its searches have cost this share of what building the table does. */
    private static final double FALLBACK_SHARE = 0.1;

    final HashBuild build;
    private final Registers row;
    private final boolean correlated;
    private final Evaluator[] probes;
    private final Value[] values;
    private final JoinKeys keys;

    /** By column, its field in the table's records. */
    private final int[] fields;

    private final RecordReader reader = new RecordReader();
    private final @Nullable Fallback fallback;
    private boolean fallsBack;
    private int current;
    private @Nullable Cursor spilled;
    private boolean readsSpilled;
    private boolean atFirstSpilled;

    private static final class Fallback implements Holder {
        final Operator search;
        final long allowed;
        private final Execution execution;
        private long used;

        Fallback(Operator search, long allowed, Execution execution) {
            this.search = search;
            this.allowed = allowed;
            this.execution = execution;
        }

        boolean takesAnother() {
            if (used == 0) {
                execution.hold(this);
            }
            return ++used <= allowed;
        }

        @Override
        public void clear() {
            used = 0;
        }
    }

    HashLookup(Node.HashLookup node, Operators operators) {
        Execution execution = operators.execution;
        if (!HashBuild.usesBuiltInCollations(node)) {
            execution.requireCaller();
        }
        row = operators.environment.define(node.source(), node.columns().length());
        correlated = node.correlated();
        HashBuild known = correlated ? null : (HashBuild) execution.shared(node);
        known = known != null ? known : new HashBuild(node, operators);
        build = correlated ? known : execution.share(node, known);
        probes = operators.environment.evaluators(probesOf(node));
        values = new Value[probes.length];
        keys = new JoinKeys(node.keys());
        fields = new int[node.columns().length()];
        for (int column = 0, field = 0; column < fields.length; column++) {
            fields[column] = node.columns().get(column) ? field++ : -1;
        }
        Node search = execution.isWorker() ? null : node.fallback();
        fallback = search == null
                ? null
                : new Fallback(
                        operators.of(search),
                        (long) (FALLBACK_SHARE
                                * node.estimate().setup()
                                / search.estimate().cost()),
                        execution);
    }

    static List<Expr> probesOf(Node.HashLookup node) {
        List<Expr> probes = new ArrayList<>();
        for (Node.HashKey key : node.keys()) {
            probes.add(key.probe());
        }
        return probes;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // spares the collector's barrier
    void open() {
        fallsBack = fallback != null && !build.isReady() && fallback.takesAnother();
        if (fallsBack) {
            Objects.requireNonNull(fallback).search.open();
            return;
        }
        build.ensure();
        for (int i = 0; i < probes.length; i++) {
            Value value = probes[i].eval();
            if (values[i] != value) {
                values[i] = value;
            }
        }
        current = keys.first(build.table, values);
        readsSpilled = !build.table.isInMemory() && keys.write(values);
        if (readsSpilled) {
            spilled = build.table.spillCursor(this);
            atFirstSpilled = true;
        }
    }

    @Override
    boolean next() {
        if (fallsBack) {
            return Objects.requireNonNull(fallback).search.next();
        } else if (current != JoinTable.END) {
            build.table.records().read(current, reader);
            current = build.table.next(current);
        } else if (readsSpilled
                && JoinTable.nextSpilled(Objects.requireNonNull(spilled), keys.key, atFirstSpilled, reader)) {
            atFirstSpilled = false;
        } else {
            return false;
        }
        row.moveTo(this);
        return true;
    }

    @Override
    void prepare() {
        build.ensure();
    }

    @Override
    boolean isAlwaysEmpty() {
        return build.isReady() && build.table.isEmpty();
    }

    @Override
    public void load(int column, Value into) {
        reader.load(fields[column], into);
    }

    @Override
    void invalidate() {
        if (correlated) {
            build.invalidate();
        }
    }
}
