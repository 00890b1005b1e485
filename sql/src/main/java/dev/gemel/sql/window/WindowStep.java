package dev.gemel.sql.window;

import dev.gemel.sql.exec.Carry;
import dev.gemel.sql.exec.SortKey;
import dev.gemel.sql.exec.Step;
import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Held;
import dev.gemel.sql.expr.Registers;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.spill.Sorter;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import java.util.Arrays;
import java.util.List;

/** Sorts rows for one {@link WindowSpec}, and computes its calls a partition at a time. */
public final class WindowStep extends Held implements Step {
    private final Step input;
    private final SortKey[] partitionBy;
    private final SortKey[] orderBy;
    private final List<WindowCall> calls;
    private final Registers results;
    private final Carry carry;
    private final Sorter sorter;
    private final Partition partition;
    private final KeyWriter key = new KeyWriter();
    private final RecordWriter record = new RecordWriter();
    private final RecordReader reader = new RecordReader();
    private final KeyReader keyReader = new KeyReader();
    private boolean sorted;
    private boolean waiting;
    private int row;
    private int group;

    /** Call {@code i} sets column {@code i} of {@code results}; {@code carry} is what later steps read. */
    public WindowStep(Run run, Step input, List<WindowCall> calls, Registers results, Carry carry) {
        super(run);
        this.input = input;
        this.partitionBy = calls.get(0).spec().partition().toArray(new SortKey[0]);
        this.orderBy = calls.get(0).spec().order().toArray(new SortKey[0]);
        this.calls = calls;
        this.results = results;
        this.carry = carry;
        this.sorter = new Sorter(run.context());
        this.partition = new Partition(run.context(), carry.size());
        int field = carry.size() + 1;
        for (WindowCall call : calls) {
            call.firstField = field;
            field += call.inputs().size();
        }
    }

    @Override
    public void open() {
        hold();
        clear();
        sorted = false;
        row = 0;
    }

    private void sort() {
        input.open();
        while (input.next()) {
            key.clear();
            SortKey.writeAll(partitionBy, key);
            SortKey.writeAll(orderBy, key);
            record.clear();
            carry.save(record);
            if (orderBy.length == 1) {
                record.add(orderBy[0].value().eval());
            } else {
                record.addNull();
            }
            for (WindowCall call : calls) {
                for (Expr each : call.inputs()) {
                    record.addKeepingJson(each.eval());
                }
            }
            sorter.add(key, record);
        }
        sorter.sort();
        sorted = true;
        waiting = sorter.next();
    }

    private void loadPartition() {
        partition.clear();
        keyReader.reset(sorter.array(), sorter.keyOffset(), sorter.keyLength());
        for (SortKey term : partitionBy) {
            keyReader.skip(term.descending());
        }
        int prefix = keyReader.position() - sorter.keyOffset();
        do {
            boolean startsGroup = partition.size() == 0 || sorter.compareKey(key) != 0;
            sorter.copyKey(key);
            record.clear();
            record.append(sorter.array(), sorter.payloadOffset(), sorter.payloadLength());
            partition.add(record, startsGroup);
            waiting = sorter.next();
        } while (waiting
                && sorter.keyLength() >= prefix
                && Arrays.equals(
                        sorter.array(), sorter.keyOffset(), sorter.keyOffset() + prefix, key.array(), 0, prefix));
        row = 0;
        group = 0;
        for (WindowCall call : calls) {
            call.startPartition();
        }
    }

    @Override
    public boolean next() {
        if (!sorted) {
            sort();
        }
        if (row == partition.size()) {
            if (!waiting) {
                return false;
            }
            loadPartition();
        }
        run.step();
        group += row == partition.groupStart(group + 1L) ? 1 : 0;
        carry.restore(partition.rows.read(row, reader));
        results.moveToNulls();
        for (int i = 0; i < calls.size(); i++) {
            calls.get(i).compute(partition, row, group, results.put(i));
        }
        row++;
        return true;
    }

    @Override
    protected void clear() {
        sorter.clear();
        partition.clear();
    }

    @Override
    public void explain(Explanation out, int parent) {
        input.explain(out, parent);
        out.add(parent, "USE SORTER FOR WINDOW");
    }
}
