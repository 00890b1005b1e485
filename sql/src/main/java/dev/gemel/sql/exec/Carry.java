package dev.gemel.sql.exec;

import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Registers;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The columns that an operator must keep of each row that it buffers, so that expressions can read them later. */
public final class Carry {
    private final ColumnRef[] columns;
    private final Registers[] rows;

    public Carry(Collection<ColumnRef> needed) {
        this(needed, List.of());
    }

    /** Those of the {@code needed} columns that are {@code setElsewhere} are cleared and swapped, but not saved. */
    public Carry(Collection<ColumnRef> needed, List<ColumnRef> setElsewhere) {
        Map<Registers, BitSet> seen = new HashMap<>();
        List<ColumnRef> distinct = new ArrayList<>();
        List<Registers> owners = new ArrayList<>();
        for (ColumnRef column : needed) {
            BitSet taken = seen.get(column.row());
            if (taken == null) {
                taken = new BitSet();
                seen.put(column.row(), taken);
                owners.add(column.row());
            }
            if (!taken.get(column.column()) && !isAmong(column, setElsewhere)) {
                taken.set(column.column());
                distinct.add(column);
            }
        }
        columns = distinct.toArray(new ColumnRef[0]);
        rows = owners.toArray(new Registers[0]);
    }

    private static boolean isAmong(ColumnRef column, List<ColumnRef> others) {
        for (ColumnRef other : others) {
            if (column.isSame(other)) {
                return true;
            }
        }
        return false;
    }

    public int size() {
        return columns.length;
    }

    /** Appends the columns as fields. */
    public void save(RecordWriter record) {
        for (ColumnRef column : columns) {
            record.addKeepingJson(column.eval());
        }
    }

    /** Puts back what a record's first fields hold. The values point into the record. */
    public void restore(RecordReader record) {
        setNull();
        for (int i = 0; i < columns.length; i++) {
            record.read(i, columns[i].row().put(columns[i].column()));
        }
    }

    /** See {@link Registers#swap}. */
    void swap() {
        for (Registers row : rows) {
            row.swap();
        }
    }

    public void setNull() {
        for (Registers row : rows) {
            row.moveToNulls();
        }
    }
}
