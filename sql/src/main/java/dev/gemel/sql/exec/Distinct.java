package dev.gemel.sql.exec;

import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.eval.StaysOnCaller;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.spill.KeyBatch;
import dev.gemel.sql.spill.KeySet;
import dev.gemel.sql.spill.KeyTable;
import dev.gemel.sql.spill.RowBuffer;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.SortOrder;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;
import dev.gemel.sql.vector.Batch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** See {@link Node.Distinct}. If all rows are wanted it gathers them first, which batches and threads can do. */
final class Distinct extends Operator implements Registers.Loader {
    /** Fewer rows are passed on as they come. */
    private static final double MIN_GATHERED_COST = 1e6;

    private final Execution execution;
    private final Registers row;
    private final Feed feed;
    private final Rows rows;
    private final boolean mayGather;
    private final RecordReader reader = new RecordReader();
    private boolean gathers;
    private boolean started;
    private long position;

    private static final class Rows extends Sink {
        private final SortColumn[] keys;
        private final KeySet seen;
        private final RowBuffer firsts;
        private final KeyWriter key = new KeyWriter();
        private final RecordWriter record = new RecordWriter();
        private final Value scratch = new Value();
        private @Nullable KeyBatch keyBatch;
        private int[] unknown = {};

        Rows(SortColumn[] keys, Execution execution) {
            this.keys = keys;
            this.seen = new KeySet(execution);
            this.firsts = new RowBuffer(execution);
        }

        boolean isNew(Value[] values) {
            return (keys.length == 1 && values[0].type() == Value.INTEGER)
                    ? seen.add(values[0].integer(), key)
                    : seen.add(writeKey(keys, values, key));
        }

        @Override
        protected void add(Value[] values) {
            if (isNew(values)) {
                keep(values);
            }
        }

        private void keep(Value[] values) {
            record.setKeepingJson(values);
            firsts.add(record);
            if (isPartial() && !(seen.isInMemory() && firsts.isInMemory())) {
                throw new StaysOnCaller();
            }
        }

        @Override
        protected void add(Vector[] columns, int[] rows, int count) {
            KeyTable table = seen.table();
            boolean integers = keys.length == 1 && columns[0].classes == Vector.INTEGERS;
            unknown = unknown.length > 0 ? unknown : new int[Batch.CAPACITY];
            int size = 0;
            for (int i = 0; i < count; i++) {
                unknown[size] = rows[i];
                size += integers ? table.recall(columns[0].numbers[rows[i]]) >>> 31 : 1;
            }
            KeyBatch batch = keyBatch();
            for (int from = 0; from < size; from += batch.count()) {
                writeKeys(keys, columns, unknown, from, size, scratch, batch);
                table.findAll(batch);
                for (int i = 0; i < batch.count(); i++) {
                    if (batch.number(i) < 0 && seen.add(batch.copyKey(i, key))) {
                        keep(rowOf(columns, unknown[from + i]));
                    }
                    if (integers) {
                        table.remember(columns[0].numbers[unknown[from + i]], 0);
                    }
                }
            }
        }

        private KeyBatch keyBatch() {
            keyBatch = keyBatch != null ? keyBatch : new KeyBatch();
            return keyBatch;
        }

        @Override
        protected @Nullable Sink split(Execution execution) {
            return areBuiltIn(List.of(keys)) ? new Rows(keys, execution) : null;
        }

        @Override
        protected boolean absorb(Sink other) {
            Rows later = (Rows) other;
            KeyTable table = later.seen.table();
            KeyBatch batch = keyBatch();
            for (int from = 0; from < table.count(); from += batch.count()) {
                batch.take(table, from);
                seen.table().findAll(batch);
                for (int i = 0; i < batch.count(); i++) {
                    if (batch.number(i) < 0 && seen.add(batch.copyKey(i, key))) {
                        record.clear();
                        later.firsts.appendTo(from + i, record);
                        firsts.add(record);
                    }
                }
            }
            later.clear();
            return true;
        }

        @Override
        public void clear() {
            seen.clear();
            firsts.clear();
        }
    }

    Distinct(Node.Distinct node, Operators operators) {
        SortColumn[] keys = keysOf(node.collations());
        operators.requireBuiltIn(List.of(keys));
        execution = operators.execution;
        row = operators.environment.define(node.source(), node.input().outputs().size());
        feed = operators.feed(node.input());
        rows = new Rows(keys, execution);
        mayGather = node.whole() && node.input().estimate().cost() >= MIN_GATHERED_COST;
    }

    static SortColumn[] keysOf(List<Collation> collations) {
        SortColumn[] keys = new SortColumn[collations.size()];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = new SortColumn(i, SortOrder.ascending(collations.get(i)));
        }
        return keys;
    }

    @Override
    void open() {
        rows.clear();
        gathers = mayGather;
        started = false;
        position = 0;
    }

    @Override
    void limit(long count) {
        gathers &= count == Long.MAX_VALUE;
    }

    @Override
    boolean next() {
        if (!started) {
            started = true;
            if (gathers) {
                feed.drain(rows);
                rows.seen.clear();
            } else {
                feed.open();
            }
        }
        if (gathers ? nextGathered() : nextNew()) {
            return true;
        }
        rows.clear();
        return false;
    }

    private boolean nextGathered() {
        execution.step();
        boolean more = position < rows.firsts.count();
        if (more) {
            row.moveTo(rows.firsts.read(position++, reader));
        }
        return more;
    }

    private boolean nextNew() {
        while (feed.next()) {
            execution.step();
            if (rows.isNew(feed.row)) {
                row.moveTo(this);
                return true;
            }
        }
        return false;
    }

    @Override
    public void load(int column, Value into) {
        into.set(feed.row[column]);
    }
}
