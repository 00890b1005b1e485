package dev.gemel.sql.window;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.spill.RowBuffer;
import dev.gemel.sql.spill.SpillSpace;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.Value;
import java.util.Arrays;

/**
 * The rows of one partition, in order, with their groups of peers. A record holds the carried columns, then the first
 * term of the order, then each call's inputs.
 */
final class Partition {
    final RowBuffer rows;
    private final int orderField;
    private final RecordReader reader = new RecordReader();

    /** Where each group of peers starts, and after the last, the row count. */
    private int[] groupStarts = new int[16];

    private int groups;

    Partition(SpillSpace space, int orderField) {
        this.rows = new RowBuffer(space);
        this.orderField = orderField;
    }

    void add(ByteSink record, boolean startsGroup) {
        if (rows.count() == Integer.MAX_VALUE - 16) {
            throw SqlException.limit("a window's partition has too many rows");
        }
        if (startsGroup && ++groups == groupStarts.length) {
            groupStarts = Arrays.copyOf(groupStarts, groups + groups / 2);
        }
        rows.add(record);
        groupStarts[groups] = size();
    }

    int size() {
        return (int) rows.count();
    }

    int groups() {
        return groups;
    }

    /** The first row of a group. Numbers outside the partition give its edges. */
    int groupStart(long group) {
        return groupStarts[(int) Math.max(0, Math.min(groups, group))];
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
        return field(groupStarts[group], orderField, into);
    }

    void clear() {
        rows.clear();
        groups = 0;
        groupStarts = groupStarts.length > 1 << 12 ? new int[16] : groupStarts;
    }
}
