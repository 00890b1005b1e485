package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Held;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.spill.KeyTable;
import dev.gemel.sql.spill.Sorter;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import java.util.Arrays;
import java.util.List;

/**
 * GROUP BY, with groups coming out in the order of their keys. Groups are hashed while they fit in memory. The rows of
 * any others are sorted, and aggregated one group at a time as the two streams are merged. Input that is already in
 * order needs neither.
 */
public final class Grouping extends Held implements Step {
    private static final int GROUPS_BETWEEN_SIZE_CHECKS = 256;

    private final Step input;
    private final SortKey[] terms;
    private final Aggregates aggregates;
    private final Carry carry;
    private final boolean inputOrdered;
    private final KeyTable table = new KeyTable();
    private final Sorter rest;
    private final KeyWriter key = new KeyWriter();
    private final ByteSink groupKey = new ByteSink();
    private final RecordWriter record = new RecordWriter();
    private final RecordReader reader = new RecordReader();

    private int[] hashedOrder = {};
    private int hashedShown;
    private boolean started;

    /** Whether the stream of ordered rows is on a row that no group has taken yet. Its key is in {@link #key}. */
    private boolean waiting;

    /** {@code carry} has all that the aggregates and bare columns read of a row. */
    public Grouping(
            Run run, Step input, List<SortKey> terms, Aggregates aggregates, Carry carry, boolean inputOrdered) {
        super(run);
        this.input = input;
        this.terms = terms.toArray(new SortKey[0]);
        this.aggregates = aggregates;
        this.carry = carry;
        this.inputOrdered = inputOrdered;
        this.rest = new Sorter(run.context());
    }

    @Override
    public void open() {
        hold();
        clear();
        started = false;
    }

    private void start() {
        started = true;
        input.open();
        if (!inputOrdered) {
            distribute();
            hashedOrder = table.sorted();
            rest.sort();
        }
        waiting = nextOrderedRow();
        aggregates.swapRows();
    }

    private void distribute() {
        boolean full = aggregates.needWholeGroups();
        while (input.next()) {
            key.clear();
            SortKey.writeAll(terms, key);
            int known = table.count();
            int group = full ? table.find(key) : table.add(key);
            if (group < 0) {
                record.clear();
                carry.save(record);
                rest.add(key, record);
                continue;
            }
            if (group == known) {
                aggregates.start(group);
                full = group % GROUPS_BETWEEN_SIZE_CHECKS == 0
                        && table.sizeBytes() + aggregates.sizeBytes()
                                > run.context().memoryBudgetBytes();
            }
            aggregates.step(group, group, group == known);
        }
    }

    private boolean nextOrderedRow() {
        if (inputOrdered) {
            if (!input.next()) {
                return false;
            }
            key.clear();
            SortKey.writeAll(terms, key);
            return true;
        }
        if (!rest.next()) {
            return false;
        }
        run.step();
        rest.copyKey(key);
        carry.restore(rest.payload(reader));
        return true;
    }

    /** Between calls the input's row is put aside: a join needs it to go on, and showing a group would overwrite it. */
    @Override
    public boolean next() {
        if (!started) {
            start();
        }
        if (hashedShown < hashedOrder.length) {
            if (waiting) {
                table.copyKey(hashedOrder[hashedShown], groupKey);
            }
            if (!waiting || compareKeys() < 0) {
                aggregates.show(hashedOrder[hashedShown++]);
                return true;
            }
        }
        if (!waiting) {
            return false;
        }
        gatherWaitingGroup(table.count());
        return true;
    }

    private void gatherWaitingGroup(int group) {
        groupKey.clear();
        groupKey.append(key.array(), 0, key.length());
        aggregates.swapRows();
        aggregates.forgetDistinct();
        aggregates.start(group);
        aggregates.step(group, group, true);
        for (waiting = nextOrderedRow(); waiting && compareKeys() == 0; waiting = nextOrderedRow()) {
            aggregates.step(group, group, false);
        }
        aggregates.swapRows();
        aggregates.show(group);
    }

    private int compareKeys() {
        return Arrays.compareUnsigned(groupKey.array(), 0, groupKey.length(), key.array(), 0, key.length());
    }

    @Override
    protected void clear() {
        table.clear();
        rest.clear();
        aggregates.clear();
        hashedOrder = new int[0];
        hashedShown = 0;
    }

    @Override
    public void explain(Explanation out, int parent) {
        input.explain(out, parent);
        if (!inputOrdered) {
            out.add(parent, "USE HASH TABLE FOR GROUP BY");
        }
        aggregates.explain(out, parent);
    }
}
