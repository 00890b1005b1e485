package dev.gemel.sql.exec;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Held;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.spill.KeyTable;
import dev.gemel.sql.spill.Sorter;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * GROUP BY, with groups coming out in the order of their keys. Groups are hashed while they fit in memory. The rows of
 * any others are sorted, and aggregated one group at a time as the two streams are merged. Input that is already in
 * order needs neither.
 */
public final class Grouping extends Held implements Step {
    private static final int GROUPS_BETWEEN_SIZE_CHECKS = 256;
    /** The one real that equals an integer and still stays a real in an INTEGER column. */
    private static final double LEAST_INTEGER = -0x1p63;

    private final Step input;
    private final SortKey[] terms;
    /** By term. */
    private final @Nullable ColumnRef[] keyColumns;

    /** Where a key column was {@link #LEAST_INTEGER}, which its key gives back as an integer. */
    private final Set<Long> wholeReals = new HashSet<>();

    private final KeyReader keyReader = new KeyReader();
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

    /**
     * @param keyColumns the columns that are set from a group's key, each of which is one of the terms
     * @param carry all that the aggregates and bare columns read of a row
     */
    public Grouping(
            Run run,
            Step input,
            List<SortKey> terms,
            List<ColumnRef> keyColumns,
            Aggregates aggregates,
            Carry carry,
            boolean inputOrdered) {
        super(run);
        this.input = input;
        this.terms = terms.toArray(new SortKey[0]);
        this.keyColumns = new ColumnRef[keyColumns.isEmpty() ? 0 : terms.size()];
        for (int i = 0; i < this.keyColumns.length; i++) {
            int index = keyColumns.indexOf(terms.get(i).value());
            this.keyColumns[i] =
                    index >= 0 && terms.get(i).collation().isSame(Collation.BINARY) ? keyColumns.get(index) : null;
        }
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
            int known = table.count();
            Value first = terms[0].value().eval();
            int group = terms.length == 1 ? table.recall(first) : -1;
            if (group < 0) {
                group = lookUp(first, full);
            }
            if (group < 0) {
                record.clear();
                carry.save(record);
                rest.add(key, record);
                continue;
            }
            if (group == known) {
                start(group);
                full = group % GROUPS_BETWEEN_SIZE_CHECKS == 0
                        && table.sizeBytes() + aggregates.sizeBytes()
                                > run.context().memoryBudgetBytes();
            }
            aggregates.step(group, group, group == known);
        }
    }

    /** Writes the row's key, and returns its group, or -1 if that is new and the table is {@code full}. */
    @CompiledAlone
    private int lookUp(Value first, boolean full) {
        key.clear();
        terms[0].write(first, key);
        for (int i = 1; i < terms.length; i++) {
            terms[i].write(terms[i].value().eval(), key);
        }
        int group = full ? table.find(key) : table.add(key);
        if (group >= 0 && terms.length == 1) {
            table.remember(first, group);
        }
        return group;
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
            table.copyKey(hashedOrder[hashedShown], groupKey);
            if (!waiting || compareKeys() < 0) {
                show(hashedOrder[hashedShown++]);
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
        start(group);
        aggregates.step(group, group, true);
        for (waiting = nextOrderedRow(); waiting && compareKeys() == 0; waiting = nextOrderedRow()) {
            aggregates.step(group, group, false);
        }
        aggregates.swapRows();
        show(group);
    }

    private void start(int group) {
        aggregates.start(group);
        for (int i = 0; i < keyColumns.length; i++) {
            Value value = keyColumns[i] == null ? null : terms[i].value().eval();
            if (value != null && value.type() == Value.REAL && value.real() == LEAST_INTEGER) {
                wholeReals.add(placeOf(group, i));
            } else if (!wholeReals.isEmpty()) {
                wholeReals.remove(placeOf(group, i));
            }
        }
    }

    private static long placeOf(int group, int term) {
        return (long) group << 32 | term;
    }

    private void show(int group) {
        aggregates.show(group);
        keyReader.reset(groupKey.array(), 0, groupKey.length());
        for (int i = 0; i < keyColumns.length; i++) {
            ColumnRef column = keyColumns[i];
            if (column == null) {
                keyReader.skip(terms[i].descending());
            } else {
                Value value = keyReader.read(column.row().put(column.column()), terms[i].descending());
                if (!wholeReals.isEmpty() && wholeReals.contains(placeOf(group, i))) {
                    value.setDouble(LEAST_INTEGER);
                }
            }
        }
    }

    private int compareKeys() {
        return Arrays.compareUnsigned(groupKey.array(), 0, groupKey.length(), key.array(), 0, key.length());
    }

    @Override
    protected void clear() {
        table.clear();
        rest.clear();
        wholeReals.clear();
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
