package dev.gemel.sql.exec;

import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.eval.StaysOnCaller;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;
import org.jspecify.annotations.Nullable;

/** Aggregates that need one group at a time: there is only one, or the rows come in the order of their keys. */
final class StreamAggregate extends Aggregation {
    private final Totals totals;
    private final Groups groups;
    private final boolean countsRows;
    private final KeyWriter key = new KeyWriter();
    private final KeyWriter nextKey = new KeyWriter();

    /** Whether the feed is on a row that no group has taken yet. */
    private boolean waiting;

    private static final class Totals extends Sink {
        private final Node.Aggregate node;
        private final Groups groups;

        Totals(Node.Aggregate node, Execution execution) {
            this.node = node;
            this.groups = new Groups(node, false, execution);
            groups.start(0);
        }

        @Override
        protected void add(Value[] values) {
            groups.step(0, values);
            requireRoom();
        }

        @Override
        protected void add(Vector[] columns, int[] rows, int count) {
            if (groups.takeRows()) {
                super.add(columns, rows, count);
                return;
            } else if (groups.lacksRow(0)) {
                groups.carry(0, rowOf(columns, rows[0]));
            }
            groups.step(null, columns, rows, count);
            requireRoom();
        }

        private void requireRoom() {
            if (isPartial() && !groups.areInMemory()) {
                throw new StaysOnCaller();
            }
        }

        @Override
        protected @Nullable Sink split(Execution execution) {
            return groups.areMergeable() ? new Totals(node, execution) : null;
        }

        @Override
        protected boolean absorb(Sink later) {
            boolean merged = groups.merge(((Totals) later).groups, new int[1]);
            later.clear();
            return merged;
        }

        @Override
        public void clear() {
            groups.clear();
            groups.start(0);
        }
    }

    StreamAggregate(Node.Aggregate node, Operators operators) {
        super(node, operators);
        totals = new Totals(node, execution);
        groups = totals.groups;
        boolean onlyCounts = keys.length == 0 && node.carried().length == 0;
        for (Node.Call call : node.calls()) {
            onlyCounts &= call.call().countsRows();
        }
        countsRows = onlyCounts && feed.countsCheaply();
    }

    @Override
    boolean next() {
        boolean first = !started;
        started = true;
        if (keys.length > 0) {
            return nextGroup(first);
        } else if (first && countsRows) {
            long count = feed.count();
            results.moveToNulls();
            for (Node.Call call : node.calls()) {
                results.put(call.column()).setLong(count);
            }
        } else if (first) {
            total();
        }
        return first;
    }

    /** In the order of a lone min or max, the first value that is not NULL is the answer. */
    private void total() {
        groups.startAlone(0);
        if (node.ordered()) {
            int argument = node.calls().get(0).arguments()[0];
            feed.open();
            for (boolean more = feed.next(); more; more = feed.row[argument].isNull() && feed.next()) {
                groups.step(0, feed.row);
            }
        } else {
            feed.drain(totals);
        }
        groups.show(0, results, carried);
    }

    private boolean nextGroup(boolean first) {
        if (first) {
            feed.open();
            waiting = feed.next();
        }
        if (!waiting) {
            return false;
        }
        groups.startAlone(0);
        Sink.writeKey(keys, feed.row, key);
        do {
            groups.step(0, feed.row);
            waiting = feed.next();
        } while (waiting && Sink.writeKey(keys, feed.row, nextKey).hasSameBytes(key));
        groups.show(0, results, carried);
        return true;
    }

    @Override
    void forget() {
        totals.clear();
    }
}
