package dev.gemel.sql.exec;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** See {@link Node.Sort}. Where the input is in order in part, it sorts one set of rows that agree in that part at a time. */
final class Sort extends Operator {
    private final Execution execution;
    private final Registers row;
    private final Feed feed;
    private final Rows rows;
    private final SortColumn[] presorted;
    private final RecordReader reader = new RecordReader();
    private final KeyWriter prefix = new KeyWriter();
    private final KeyWriter nextPrefix = new KeyWriter();
    private long wanted;
    private boolean started;

    /** Whether the feed is on a row that is not in the sorter yet. */
    private boolean waiting;

    private static final class Rows extends SortingSink {
        private final Node.Sort node;
        private final SortColumn[] keys;
        private final TopRows top;
        private long wanted = Long.MAX_VALUE;

        Rows(Node.Sort node, Execution execution) {
            super(execution);
            this.node = node;
            this.keys = node.keys().toArray(new SortColumn[0]);
            this.top = new TopRows(keys[0], sorter);
        }

        void start(long rows) {
            wanted = rows;
            clear();
        }

        @Override
        public void clear() {
            super.clear();
            sorter.keepOnly(wanted);
        }

        @Override
        protected void add(Value[] values) {
            if (!sorter.rejects(writeKey(keys, values, key))) {
                payload.clear();
                for (int i = 0; i < node.width(); i++) {
                    payload.addKeepingJson(values[i]);
                }
                sorter.add(key, payload);
            }
        }

        @Override
        @Nullable
        TopRows topRows() {
            return wanted == Long.MAX_VALUE ? null : top;
        }

        @Override
        protected @Nullable Sink split(Execution execution) {
            if (!areBuiltIn(node.keys())) {
                return null;
            }
            Rows part = new Rows(node, execution);
            part.start(wanted);
            return part;
        }
    }

    Sort(Node.Sort node, Operators operators) {
        operators.requireBuiltIn(node.keys());
        execution = operators.execution;
        row = operators.environment.define(node.source(), node.width());
        feed = operators.feed(node.input());
        rows = new Rows(node, execution);
        presorted = node.keys().subList(0, node.presorted()).toArray(new SortColumn[0]);
    }

    @Override
    void open() {
        wanted = Long.MAX_VALUE;
        started = false;
        waiting = false;
    }

    @Override
    void limit(long count) {
        wanted = count;
    }

    @Override
    @CompiledAlone
    boolean next() {
        execution.step();
        if (!started) {
            started = true;
            if (presorted.length == 0) {
                rows.start(wanted);
                feed.drain(rows);
                rows.sorter.sort();
            } else {
                feed.open();
                waiting = feed.next();
                sortNextSet();
            }
        }
        while (!rows.sorter.next()) {
            if (!waiting) {
                // The next term of a compound query may need the memory.
                rows.clear();
                return false;
            }
            sortNextSet();
        }
        wanted -= wanted == Long.MAX_VALUE ? 0 : 1;
        row.moveTo(rows.sorter.payload(reader));
        return true;
    }

    @CompiledAlone
    private void sortNextSet() {
        rows.start(wanted);
        if (waiting) {
            Sink.writeKey(presorted, feed.row, prefix);
            do {
                rows.add(feed.row);
                waiting = feed.next();
            } while (waiting && Sink.writeKey(presorted, feed.row, nextPrefix).hasSameBytes(prefix));
        }
        rows.sorter.sort();
    }
}
