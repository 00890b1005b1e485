package dev.gemel.sql.exec;

import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.logical.SortKey;
import dev.gemel.sql.logical.WindowCall;
import dev.gemel.sql.logical.WindowPass;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.SortOrder;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.window.Partition;
import dev.gemel.sql.window.WindowFunction;
import java.util.ArrayList;
import java.util.List;

/** See {@link Node.Window}. A row's record has the carried values, the first term of the order, and each call's inputs. */
final class WindowRows extends Operator implements Partition.Input {
    private final Execution execution;
    private final Feed feed;
    private final Registers results;
    private final Registers carried;
    private final SortColumn[] partitionBy;
    private final SortColumn[] orderBy;
    private final boolean findsPeers;
    private final int firstCarried;
    private final WindowFunction[] calls;
    private final Partition partition;
    private final RecordWriter record = new RecordWriter();
    private final RecordReader reader = new RecordReader();

    // The keys of the row that was added last, and of the one that the feed is on.
    private KeyWriter partitionKey = new KeyWriter();
    private KeyWriter orderKey = new KeyWriter();
    private KeyWriter nextPartitionKey = new KeyWriter();
    private KeyWriter nextOrderKey = new KeyWriter();

    /** Whether the feed is on a row that is in no partition yet. */
    private boolean waiting;

    private boolean started;
    private int row;
    private int group;

    WindowRows(Node.Window node, Operators operators) {
        WindowPass pass = node.pass();
        execution = operators.execution;
        feed = operators.feed(node.input());
        List<SortColumn> keys = new ArrayList<>();
        for (SortKey key : pass.keys()) {
            keys.add(new SortColumn(keys.size(), key.order()));
        }
        operators.requireBuiltIn(keys);
        partitionBy = keys.subList(0, pass.partition().size()).toArray(new SortColumn[0]);
        orderBy = keys.subList(partitionBy.length, keys.size()).toArray(new SortColumn[0]);
        boolean anyNeedsPeers = false;
        for (WindowCall call : pass.calls()) {
            anyNeedsPeers |= call.needsPeers();
        }
        findsPeers = anyNeedsPeers;
        firstCarried = pass.inputs().size();
        int carriedCount = feed.row.length - firstCarried;
        results = operators.environment.define(pass.source(), pass.calls().size());
        carried = operators.environment.define(node.carriedSource(), carriedCount);
        partition = new Partition(this, execution, carriedCount);
        calls = new WindowFunction[pass.calls().size()];
        SortOrder firstOrder = orderBy.length == 0 ? null : orderBy[0].order();
        for (int i = 0, field = carriedCount + 1;
                i < calls.length;
                field += pass.calls().get(i++).inputs().size()) {
            calls[i] = WindowFunction.of(pass.calls().get(i), firstOrder, field, operators.environment);
        }
    }

    @Override
    void open() {
        started = false;
    }

    @Override
    boolean next() {
        if (!started) {
            started = true;
            feed.open();
            waiting = feed.next();
            startPartition();
        }
        if (!partition.hasRow(row)) {
            startPartition();
            if (!partition.hasRow(0)) {
                return false;
            }
        }
        execution.step();
        group = partition.groupOf(row, group);
        results.moveToNulls();
        for (int i = 0; i < calls.length; i++) {
            calls[i].compute(partition, row, group, results.put(i));
        }
        carried.moveTo(partition.read(row++, reader));
        return true;
    }

    private void startPartition() {
        partition.clear();
        row = 0;
        group = 0;
        for (int i = 0; waiting && i < calls.length; i++) {
            calls[i].startPartition();
        }
    }

    @Override
    public boolean addNext(Partition rows) {
        if (!waiting) {
            return false;
        }
        Value[] values = feed.row;
        if (!Sink.writeKey(partitionBy, values, nextPartitionKey).hasSameBytes(partitionKey) && !rows.isEmpty()) {
            return false;
        }
        boolean startsGroup =
                (findsPeers && !Sink.writeKey(orderBy, values, nextOrderKey).hasSameBytes(orderKey)) || rows.isEmpty();
        rows.add(recordOf(values), startsGroup);
        KeyWriter spare = partitionKey;
        partitionKey = nextPartitionKey;
        nextPartitionKey = spare;
        spare = orderKey;
        orderKey = nextOrderKey;
        nextOrderKey = spare;
        execution.step();
        waiting = feed.next();
        return true;
    }

    private RecordWriter recordOf(Value[] values) {
        record.clear();
        for (int i = firstCarried; i < values.length; i++) {
            record.addKeepingJson(values[i]);
        }
        if (findsPeers && orderBy.length == 1) {
            record.add(values[partitionBy.length]);
        } else {
            record.addNull();
        }
        for (int i = partitionBy.length + orderBy.length; i < firstCarried; i++) {
            record.addKeepingJson(values[i]);
        }
        return record;
    }
}
