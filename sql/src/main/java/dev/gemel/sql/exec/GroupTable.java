package dev.gemel.sql.exec;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.eval.StaysOnCaller;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.spill.Allowance;
import dev.gemel.sql.spill.KeyBatch;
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
    private @Nullable KeyBatch keyBatch;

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
        record.setKeepingJson(values);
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
        int[] unknown = integers ? hashed : rows;
        int unknownCount = integers ? recall(first.numbers, rows, count) : count;
        for (int from = 0; from < unknownCount; ) {
            KeyBatch batch = keyBatch();
            writeKeys(keys, columns, unknown, from, unknownCount, scratch, batch);
            table.findAll(batch);
            assign(batch, columns, unknown, from, integers ? first.numbers : null);
            from += batch.count();
        }
        int size = spilled ? dropSetAside(rows, count) : count;
        if (size > 0) {
            groups.step(groupOf, columns, spilled ? hashed : rows, size);
        }
        checkSize(count);
    }

    private KeyBatch keyBatch() {
        keyBatch = keyBatch != null ? keyBatch : new KeyBatch();
        return keyBatch;
    }

    /** Lists the rows that it does not know in {@link #hashed}, and returns how many they are. */
    @CompiledAlone
    private int recall(long[] integers, int[] rows, int count) {
        int size = 0;
        for (int i = 0; i < count; i++) {
            groupOf[rows[i]] = table.recall(integers[rows[i]]);
        }
        for (int i = 0; i < count; i++) {
            hashed[size] = rows[i];
            size += groupOf[rows[i]] >>> 31;
        }
        return size;
    }

    @CompiledAlone
    private void assign(KeyBatch batch, Vector[] columns, int[] rows, int from, long @Nullable [] integers) {
        for (int i = 0; i < batch.count(); i++) {
            int row = rows[from + i];
            int group = batch.number(i) >= 0 ? batch.number(i) : groupOf(batch.copyKey(i, key), columns, row);
            groupOf[row] = group;
            if (integers != null && group >= 0) {
                table.remember(integers[row], group);
            }
        }
    }

    private int dropSetAside(int[] rows, int count) {
        int size = 0;
        for (int i = 0; i < count; i++) {
            hashed[size] = rows[i];
            size += ~groupOf[rows[i]] >>> 31;
        }
        return size;
    }

    @CompiledAlone
    private int groupOf(ByteSink groupKey, Vector[] columns, int row) {
        int group = lookUp(groupKey);
        if (group < 0) {
            setAside(rowOf(columns, row));
        } else if (groups.lacksRow(group)) {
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
        KeyBatch batch = keyBatch();
        for (int from = 0; from < own.length; from += batch.count()) {
            batch.take(later.table, from);
            table.findAll(batch);
            for (int i = 0; i < batch.count(); i++) {
                own[from + i] = batch.number(i) >= 0 ? batch.number(i) : lookUp(batch.copyKey(i, key));
            }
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
