package dev.gemel.sql.exec;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.function.Aggregate;
import dev.gemel.sql.function.CallSite;
import dev.gemel.sql.logical.AggregateCall;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.spill.Arena;
import dev.gemel.sql.spill.KeyBatch;
import dev.gemel.sql.spill.KeySet;
import dev.gemel.sql.spill.KeyTable;
import dev.gemel.sql.spill.Sorter;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.SortOrder;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;
import dev.gemel.sql.vector.Batch;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One aggregate call for any number of groups, with its DISTINCT, FILTER and ORDER BY. */
final class Accumulator {
    final Node.Call call;
    final Aggregate function;
    private final Value[] arguments;
    private final Vector[] vectors;
    private final boolean grouped;

    /** For DISTINCT: each group's number, if there are groups, followed by each of its values. */
    private final @Nullable KeySet seen;

    private final SortOrder distinctBy;
    private final @Nullable Sorter sorter;
    private final SortColumn[] order;
    private final KeyWriter key = new KeyWriter();
    private final RecordWriter record = new RecordWriter();
    private final Value scratch = new Value();
    private int[] taken = {};
    private @Nullable KeyBatch keyBatch;

    Accumulator(Node.Call call, boolean grouped, Execution execution) {
        AggregateCall written = call.call();
        this.call = call;
        this.grouped = grouped;
        if (!isBuiltIn(call)) {
            execution.requireCaller();
        }
        function = written.function()
                .instantiate(new CallSite(execution.context(), call.arguments().length, written.collation(), null));
        arguments = new Value[call.arguments().length];
        vectors = new Vector[arguments.length];
        Collation distinct = written.distinctBy();
        seen = distinct == null ? null : new KeySet(execution);
        distinctBy = SortOrder.ascending(distinct == null ? Collation.BINARY : distinct);
        order = call.order().toArray(new SortColumn[0]);
        sorter = order.length == 0 ? null : new Sorter(execution);
    }

    private static boolean isBuiltIn(Node.Call call) {
        return call.call().builtIn() && call.call().collation().isBuiltIn() && Sink.areBuiltIn(call.order());
    }

    /** Of the distinct aggregates only count is, as it alone needs no more of a value than its key. */
    boolean isMergeable() {
        return isBuiltIn(call)
                && function.isMergeable()
                && sorter == null
                && (seen == null || call.call().name().equals("count"));
    }

    /** An ordered aggregate can work on only one group at a time. */
    boolean isOrdered() {
        return sorter != null;
    }

    boolean isInMemory() {
        return seen == null || seen.isInMemory();
    }

    /** Adds a row, and returns whether the function took it. */
    @SuppressWarnings("ReferenceEquality") // spares the collector's barrier
    boolean step(int group, Value[] row) {
        if (call.filter() >= 0 && !row[call.filter()].isTrue()) {
            return false;
        }
        for (int i = 0; i < arguments.length; i++) {
            Value value = row[call.arguments()[i]];
            if (arguments[i] != value) {
                arguments[i] = value;
            }
        }
        if (seen != null && !isNew(seen, group, arguments[0])) {
            return false;
        }
        if (sorter != null) {
            record.setKeepingJson(arguments);
            sorter.add(Sink.writeKey(order, row, key), record);
            return true;
        }
        function.step(group, arguments);
        return function.tookRow();
    }

    private boolean isNew(KeySet values, int group, Value value) {
        if (!grouped && value.type() == Value.INTEGER) {
            return values.add(value.integer(), key);
        }
        key.clear();
        if (grouped) {
            key.add(group);
        }
        distinctBy.write(value, key);
        return values.add(key);
    }

    /** Adds rows of a batch. It must not be ordered. */
    void step(int @Nullable [] groups, Vector[] columns, int[] rows, int count) {
        for (int i = 0; i < vectors.length; i++) {
            vectors[i] = columns[call.arguments()[i]];
        }
        if (call.filter() < 0 && seen == null) {
            function.step(groups, vectors, rows, count);
            return;
        }
        taken = taken.length >= count ? taken : new int[Batch.CAPACITY];
        int size = 0;
        for (int i = 0; i < count; i++) {
            taken[size] = rows[i];
            size += call.filter() < 0
                            || columns[call.filter()].get(rows[i], scratch).isTrue()
                    ? 1
                    : 0;
        }
        size = seen == null ? size : keepNew(seen, groups, size);
        if (size > 0) {
            function.step(groups, vectors, taken, size);
        }
    }

    /** Keeps those of the rows in {@link #taken} whose value is new to their group, and returns how many they are. */
    @CompiledAlone
    private int keepNew(KeySet values, int @Nullable [] groups, int count) {
        KeyTable table = values.table();
        Vector argument = vectors[0];
        boolean integers = !grouped && argument.classes == Vector.INTEGERS;
        int unknown = integers ? 0 : count;
        for (int i = 0; integers && i < count; i++) {
            int row = taken[i];
            taken[unknown] = row;
            unknown += table.recall(argument.numbers[row]) >>> 31;
        }
        keyBatch = keyBatch != null ? keyBatch : new KeyBatch();
        KeyBatch batch = keyBatch;
        int size = 0;
        for (int from = 0; from < unknown; from += batch.count()) {
            batch.clear();
            for (int i = from; i < unknown && batch.hasRoom(); i++) {
                if (grouped) {
                    batch.writer.add(groups == null ? 0 : groups[taken[i]]);
                }
                distinctBy.write(argument, taken[i], scratch, batch.writer);
                batch.endKey();
            }
            table.findAll(batch);
            for (int i = 0; i < batch.count(); i++) {
                int row = taken[from + i];
                if (batch.number(i) < 0 && values.add(batch.copyKey(i, key))) {
                    taken[size++] = row;
                }
                if (integers) {
                    table.remember(argument.numbers[row], 0);
                }
            }
        }
        return size;
    }

    boolean isDistinct() {
        return seen != null;
    }

    /** Adds the distinct values of a later part, whose group {@code i} is {@code groups[i]} here. */
    void mergeDistinct(Accumulator later, int[] groups) {
        Arena keys = Objects.requireNonNull(later.seen).table().keys();
        KeyReader reader = new KeyReader();
        Value[] value = {scratch};
        for (int i = 0; i < keys.count(); i++) {
            reader.reset(keys.array(), keys.start(i), keys.length(i));
            int group = grouped ? groups[(int) reader.readInteger()] : 0;
            key.clear();
            if (grouped) {
                key.add(group);
            }
            key.appendRange(keys.array(), reader.position(), keys.start(i + 1));
            if (Objects.requireNonNull(seen).add(key)) {
                reader.read(scratch, false);
                function.step(group, value);
            }
        }
    }

    Value result(int group) {
        if (sorter != null) {
            Value[] row = Value.array(arguments.length);
            RecordReader reader = new RecordReader();
            for (sorter.sort(); sorter.next(); ) {
                sorter.payload(reader).readAll(row);
                function.step(group, row);
            }
            sorter.clear();
        }
        return function.result(group);
    }

    /** Forgets what it keeps of rows beside the function's own state. */
    void forgetRows() {
        if (seen != null) {
            seen.clear();
        }
        if (sorter != null) {
            sorter.clear();
        }
    }
}
