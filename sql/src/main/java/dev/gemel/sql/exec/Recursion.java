package dev.gemel.sql.exec;

import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.spill.KeyQueue;
import dev.gemel.sql.spill.KeySet;
import dev.gemel.sql.spill.RowBuffer;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** See {@link Recursive}. Without an order the queue is two buffers, one being read while the other fills. */
final class Recursion extends Operator {
    private final Execution execution;
    private final Registers row;
    private final PlanRows[] terms;
    private final SortColumn @Nullable [] distinctBy;
    private final SortColumn[] order;
    private final Value[] values;
    private final KeyWriter key = new KeyWriter();
    private final RecordWriter record = new RecordWriter();
    private final RecordReader reader = new RecordReader();
    private final KeySet seen;
    private final KeyQueue ordered;
    private RowBuffer reading;
    private RowBuffer filling;
    private long position;
    private long serial;
    private boolean started;
    private boolean done;

    Recursion(Node.Recursion node, Operators operators) {
        execution = operators.execution;
        execution.requireCaller();
        values = new Value[node.terms().get(0).outputs().size()];
        row = operators.environment.define(node.source(), values.length);
        terms = new PlanRows[node.terms().size()];
        for (int i = 0; i < terms.length; i++) {
            terms[i] = operators.planRows(node.terms().get(i));
        }
        distinctBy = node.distinct() == null ? null : Distinct.keysOf(node.distinct());
        order = node.order().toArray(new SortColumn[0]);
        seen = new KeySet(execution);
        ordered = new KeyQueue(execution);
        reading = new RowBuffer(execution);
        filling = new RowBuffer(execution);
    }

    @Override
    void open() {
        seen.clear();
        ordered.clear();
        reading.clear();
        filling.clear();
        position = 0;
        started = false;
        done = false;
    }

    @Override
    boolean next() {
        for (int i = started ? 1 : 0; !done && i < (started ? terms.length : 1); i++) {
            for (terms[i].open(); terms[i].next(); ) {
                terms[i].read(values, -1);
                if (distinctBy == null || seen.add(Sink.writeKey(distinctBy, values, key))) {
                    enqueue();
                }
            }
        }
        started = true;
        execution.step();
        done = done || !(order.length == 0 ? takeOldest() : takeLeast());
        row.moveTo(reader);
        return !done;
    }

    private void enqueue() {
        record.clear();
        for (Value value : values) {
            record.add(value);
        }
        if (order.length == 0) {
            filling.add(record);
        } else {
            Sink.writeKey(order, values, key).add(serial++);
            ordered.add(key, record);
        }
    }

    private boolean takeOldest() {
        if (position == reading.count()) {
            RowBuffer emptied = reading;
            emptied.clear();
            reading = filling;
            filling = emptied;
            position = 0;
        }
        boolean any = position < reading.count();
        if (any) {
            reading.read(position++, reader);
        }
        return any;
    }

    private boolean takeLeast() {
        byte[] least = ordered.take();
        if (least != null) {
            reader.reset(least, 0, least.length);
        }
        return least != null;
    }
}
