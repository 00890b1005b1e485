package dev.gemel.sql.window;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.spill.IntList;
import dev.gemel.sql.spill.RowBuffer;
import dev.gemel.sql.spill.SpillSpace;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.Value;

/** The rows of one partition, in order, with their groups of peers. Rows are read from the input as they are asked for. */
public final class Partition {
    /** Where the rows come from. */
    public interface Input {
        /** {@linkplain #add Adds} the partition's next row, or returns false if it has no more. */
        boolean addNext(Partition partition);
    }

    private final Input input;
    private final RowBuffer rows;
    private final int orderField;
    private final RecordReader reader = new RecordReader();

    /** Where each group of peers starts. */
    private final IntList groupStarts;

    private int groups;
    private boolean complete;

    /** {@code orderField} holds the first term of the order. */
    public Partition(Input input, SpillSpace space, int orderField) {
        this.input = input;
        this.rows = new RowBuffer(space);
        this.groupStarts = new IntList(space);
        this.orderField = orderField;
    }

    public void add(ByteSink record, boolean startsGroup) {
        if (rows.count() == Integer.MAX_VALUE - 16) {
            throw SqlException.limit("a window's partition has too many rows");
        }
        if (startsGroup) {
            groupStarts.set(groups++, loaded());
        }
        rows.add(record);
    }

    public boolean isEmpty() {
        return rows.count() == 0;
    }

    private int loaded() {
        return (int) rows.count();
    }

    @CompiledAlone
    private boolean loadNext() {
        complete = complete || !input.addNext(this);
        return !complete;
    }

    public boolean hasRow(long row) {
        boolean more = true;
        while (row >= rows.count() && more) {
            more = loadNext();
        }
        return row >= 0 && row < rows.count();
    }

    boolean hasGroup(long group) {
        boolean more = true;
        while (group >= groups && more) {
            more = loadNext();
        }
        return group >= 0 && group < groups;
    }

    /** A row's number, or the nearer edge of the partition for one outside it. */
    int clamp(long row) {
        return row <= 0 ? 0 : hasRow(row - 1) ? (int) row : loaded();
    }

    int size() {
        return clamp(Long.MAX_VALUE);
    }

    /** The first row of a group. Numbers outside the partition give its edges. */
    int groupStart(long group) {
        return group <= 0 ? 0 : hasGroup(group) ? groupStarts.get((int) group) : loaded();
    }

    /** The group of a row that has been loaded, given that of the row before it. */
    public int groupOf(int row, int groupBefore) {
        return groupBefore + 1 < groups && groupStarts.get(groupBefore + 1) == row ? groupBefore + 1 : groupBefore;
    }

    public RecordReader read(int row, RecordReader into) {
        return rows.read(row, into);
    }

    Value field(int row, int field, Value into) {
        rows.read(row, reader).read(field, into);
        return into;
    }

    void fields(int row, int first, Value[] into) {
        rows.read(row, reader);
        for (int i = 0; i < into.length; i++) {
            reader.read(first + i, into[i]);
        }
    }

    Value orderValue(int group, Value into) {
        return field(groupStarts.get(group), orderField, into);
    }

    public void clear() {
        rows.clear();
        groupStarts.clear();
        groups = 0;
        complete = false;
    }
}
