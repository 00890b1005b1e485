package dev.gemel.sql.exec;

import dev.gemel.sql.physical.Node;
import dev.gemel.sql.spill.Sorter;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.Value;

/** GROUP BY of rows in any order. It merges the hashed groups with those whose rows a {@link GroupTable} had to sort. */
final class HashAggregate extends Aggregation {
    private final GroupTable hashed;
    private final Value[] row;
    private final RecordReader reader = new RecordReader();
    private final ByteSink key = new ByteSink();
    private int[] order = {};
    private int shown;

    /** Whether the sorter is on a row that no group has taken yet. */
    private boolean waiting;

    HashAggregate(Node.Aggregate node, Operators operators) {
        super(node, operators);
        hashed = new GroupTable(node, execution);
        row = Value.array(feed.row.length);
    }

    @Override
    boolean next() {
        if (!started) {
            started = true;
            forget();
            feed.drain(hashed);
            order = hashed.table.sorted();
            hashed.rest.sort();
            waiting = hashed.rest.next();
        }
        execution.step();
        if (shown < order.length && (!waiting || comesBeforeSorted(order[shown]))) {
            if (shown % Groups.PREFETCHED_GROUPS == 0) {
                hashed.groups.prefetch(order, shown);
            }
            hashed.groups.show(order[shown++], results, carried);
        } else if (waiting) {
            gatherSorted(hashed.table.count());
        } else {
            // The next term of a compound query may need the memory.
            forget();
            return false;
        }
        return true;
    }

    private boolean comesBeforeSorted(int group) {
        hashed.table.copyKey(group, key);
        return hashed.rest.compareKey(key) > 0;
    }

    private void gatherSorted(int group) {
        Sorter sorted = hashed.rest;
        sorted.copyKey(key);
        hashed.groups.startAlone(group);
        do {
            execution.step();
            sorted.payload(reader).readAll(row);
            hashed.groups.step(group, row);
            waiting = sorted.next();
        } while (waiting && sorted.compareKey(key) == 0);
        hashed.groups.show(group, results, carried);
    }

    @Override
    void forget() {
        hashed.clear();
        order = order.length == 0 ? order : new int[0];
        shown = 0;
        waiting = false;
    }
}
