package dev.gemel.sql.exec;

import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.eval.StaysOnCaller;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.spill.Allowance;
import dev.gemel.sql.spill.KeyTable;
import dev.gemel.sql.spill.Sorter;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;
import dev.gemel.sql.vector.Batch;
import org.jspecify.annotations.Nullable;

/** Hashes rows into groups while those fit in memory. The rows of any further groups are sorted by their keys. */
final class GroupTable extends Sink {
    private static final int ROWS_BETWEEN_SIZE_CHECKS = 1024;

    final KeyTable table = new KeyTable();
    final Groups groups;
    final Sorter rest;

    private final Node.Aggregate node;
    private final SortColumn[] keys;
    private final Allowance allowance;
    private final KeyWriter key = new KeyWriter();
    private final RecordWriter record = new RecordWriter();
    private final Value scratch = new Value();
    private boolean full;
    private boolean spilled;
    private int uncheckedRows;

    // For a batch: by row its group, and the rows that have one.
    private int[] groupOf = {};
    private int[] hashed = {};

    GroupTable(Node.Aggregate node, Execution execution) {
        this.node = node;
        this.keys = node.keys().toArray(new SortColumn[0]);
        this.groups = new Groups(node, true, execution);
        this.rest = new Sorter(execution);
        this.allowance = new Allowance(execution, this);
        this.full = groups.needWholeGroups();
    }

    @Override
    protected void add(Value[] values) {
        Value first = values[keys[0].column()];
        boolean isInteger = keys.length == 1 && first.type() == Value.INTEGER;
        int group = isInteger ? table.recall(first.integer()) : -1;
        if (group < 0) {
            group = lookUp(writeKey(keys, values, key));
            if (group < 0) {
                setAside(values);
                return;
            } else if (isInteger) {
                table.remember(first.integer(), group);
            }
        }
        groups.step(group, values);
        checkSize(1);
    }

    /** The key's group, which is started if it is new. It is -1 for a new one that there is no room for. */
    private int lookUp(ByteSink groupKey) {
        if (full) {
            return table.find(groupKey);
        }
        int known = table.count();
        int group = table.add(groupKey);
        if (group == known) {
            groups.start(group);
            // A long key counts as many rows.
            uncheckedRows += groupKey.length() >> 6;
        }
        return group;
    }

    private void setAside(Value[] values) {
        record.clear();
        for (Value value : values) {
            record.addKeepingJson(value);
        }
        rest.add(key, record);
        spilled = true;
    }

    private void checkSize(int rows) {
        uncheckedRows += rows;
        if (uncheckedRows >= ROWS_BETWEEN_SIZE_CHECKS || groups.grewMuch()) {
            uncheckedRows = 0;
            full |= !allowance.covers(table.sizeBytes() + groups.sizeBytes());
            if (isPartial() && (full || !groups.areInMemory())) {
                throw new StaysOnCaller();
            }
        }
    }

    @Override
    protected void add(Vector[] columns, int[] rows, int count) {
        if (groups.takeRows()) {
            super.add(columns, rows, count);
            return;
        } else if (groupOf.length == 0) {
            groupOf = new int[Batch.CAPACITY];
            hashed = new int[Batch.CAPACITY];
        }
        Vector first = columns[keys[0].column()];
        boolean integers = keys.length == 1 && first.classes == Vector.INTEGERS;
        for (int i = 0; integers && i < count; i++) {
            groupOf[rows[i]] = table.recall(first.numbers[rows[i]]);
        }
        int size = 0;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            if (!integers || groupOf[row] < 0) {
                groupOf[row] = groupOf(columns, row);
            }
            hashed[size] = row;
            size += ~groupOf[row] >>> 31;
        }
        if (size > 0) {
            groups.step(groupOf, columns, hashed, size);
        }
        checkSize(count);
    }

    private int groupOf(Vector[] columns, int row) {
        key.clear();
        for (SortColumn term : keys) {
            term.order().write(columns[term.column()].get(row, scratch), key);
        }
        int group = lookUp(key);
        if (group < 0) {
            setAside(rowOf(columns, row));
            return group;
        } else if (keys.length == 1 && scratch.type() == Value.INTEGER) {
            table.remember(scratch.integer(), group);
        }
        if (groups.lacksRow(group)) {
            groups.carry(group, rowOf(columns, row));
        }
        return group;
    }

    @Override
    protected @Nullable Sink split(Execution execution) {
        return groups.areMergeable() && areBuiltIn(node.keys()) ? new GroupTable(node, execution) : null;
    }

    @Override
    protected boolean absorb(Sink other) {
        GroupTable later = (GroupTable) other;
        if (full || spilled || !later.groups.areInMemory()) {
            return false;
        }
        int[] own = new int[later.table.count()];
        for (int i = 0; i < own.length; i++) {
            later.table.copyKey(i, key);
            own[i] = lookUp(key);
        }
        boolean merged = groups.merge(later.groups, own);
        later.clear();
        full = !allowance.covers(table.sizeBytes() + groups.sizeBytes());
        return merged;
    }

    @Override
    public void clear() {
        table.clear();
        groups.clear();
        rest.clear();
        allowance.release();
        full = groups.needWholeGroups();
        spilled = false;
    }
}
