package dev.gemel.sql.vector;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.spill.Arena;
import dev.gemel.sql.spill.JoinTable;
import dev.gemel.sql.spill.KeyBatch;
import dev.gemel.sql.value.RecordVectors;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;
import java.util.BitSet;

/** Joins batches to the rows of a hash table that is in memory. */
public final class JoinStage extends Batch implements Stage {
    private final ProjectionStage keys;
    private final Batch left;
    private final JoinTable table;
    private final JoinKeys lookup;
    private final int source;
    private final BitSet kept;
    private final boolean optional;
    private final Execution execution;
    private final RecordVectors records = new RecordVectors();
    private final Value[] probe = Value.array(1);
    private final KeyBatch keyBatch = new KeyBatch();

    /** By left row, its first match that is not joined yet. */
    private final int[] matches = new int[CAPACITY];

    private final int[] matched = new int[CAPACITY];
    private int position;
    private int pending;

    // By joined row, its left row and its record.
    private final int[] leftRows = new int[CAPACITY];
    private final int[] starts = new int[CAPACITY];
    private final int[] ends = new int[CAPACITY];

    /** {@code keys} evaluates the probe of each of the node's keys. */
    public JoinStage(
            ProjectionStage keys, Node.HashLookup node, boolean optional, JoinTable table, Execution execution) {
        this.keys = keys;
        this.left = keys.batch();
        this.table = table;
        this.lookup = new JoinKeys(node.keys());
        this.source = node.source();
        this.kept = node.columns();
        this.optional = optional;
        this.execution = execution;
    }

    @Override
    public Batch batch() {
        return this;
    }

    @Override
    public void reset() {
        position = pending;
        keys.reset();
    }

    @Override
    public boolean next() {
        while (position == pending) {
            if (!keys.next()) {
                return false;
            }
            findMatches();
        }
        execution.checkCancelled();
        selectAll(expand());
        return true;
    }

    /** Narrows the left batch to the rows that match, so that no other is decoded further. */
    private void findMatches() {
        int[] selected = left.rows;
        int size = left.count;
        Vector first = keys.vectors[0];
        if (table.hasIntegerKeys() && first.classes == Vector.INTEGERS && lookup.takesIntegers()) {
            long[] numbers = first.numbers;
            for (int i = 0; i < size; i++) {
                matches[selected[i]] = table.first(numbers[selected[i]]);
            }
        } else if (table.hasIntegerKeys()) {
            for (int i = 0; i < size; i++) {
                first.get(selected[i], probe[0]);
                matches[selected[i]] = lookup.first(table, probe);
            }
        } else {
            findByKeys(selected, size);
        }
        int found = 0;
        int always = optional ? 1 : 0;
        for (int i = 0; i < size; i++) {
            matched[found] = selected[i];
            found += ~matches[selected[i]] >>> 31 | always;
        }
        left.narrow(matched, found);
        position = 0;
        pending = found;
    }

    @CompiledAlone
    private void findByKeys(int[] selected, int size) {
        for (int from = 0; from < size; from += keyBatch.count()) {
            keyBatch.clear();
            for (int i = from; i < size && keyBatch.hasRoom(); i++) {
                lookup.write(keys.vectors, selected[i], probe[0], keyBatch.writer);
                keyBatch.endKey();
            }
            table.findAll(keyBatch, selected, from, matches);
        }
    }

    /** A row of NULLs is an empty record. */
    private int expand() {
        Arena all = table.records();
        int size = 0;
        int at = position;
        while (at < pending && size < CAPACITY) {
            int row = matched[at];
            int record = matches[row];
            boolean found = record != JoinTable.END;
            leftRows[size] = row;
            starts[size] = found && !kept.isEmpty() ? all.start(record) : 0;
            ends[size] = found && !kept.isEmpty() ? all.start(record + 1) : 0;
            size++;
            matches[row] = found ? table.next(record) : JoinTable.END;
            at += matches[row] == JoinTable.END ? 1 : 0;
        }
        position = at;
        return size;
    }

    @Override
    protected void forget() {
        records.reset(table.records().array(), starts, ends);
    }

    @Override
    public boolean has(int other) {
        return other == source || left.has(other);
    }

    @Override
    boolean isStored(int other) {
        return left.isStored(other);
    }

    @Override
    protected Column newColumn(int owner, int index) {
        if (owner != source) {
            VectorExpr column = left.column(owner, index);
            return new Column() {
                @Override
                protected void decode() {
                    result.gather(column.eval(left.rows, left.count), leftRows, rows, count);
                }
            };
        }
        int field = kept.get(0, index).cardinality();
        records.want(field);
        return new Column() {
            @Override
            protected void decode() {
                records.read(field, rows, count, result);
            }
        };
    }
}
