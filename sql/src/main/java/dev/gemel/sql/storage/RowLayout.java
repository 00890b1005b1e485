package dev.gemel.sql.storage;

import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.function.registry.Functions;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;

/** Where each column of a table is stored. Column numbers go up to the column count, which stands for the rowid. */
public final class RowLayout {
    private final KeyLayout key;
    private final int rowid;

    /** By column, or -1. */
    private final int[] fields;

    private final int[] keyTerms;

    public RowLayout(Table table, Functions functions) {
        key = KeyLayout.of(table, functions);
        rowid = table.columns().size();
        fields = new int[rowid + 1];
        keyTerms = new int[rowid + 1];
        for (int column = 0, field = 0; column <= rowid; column++) {
            fields[column] = column < rowid && table.columns().get(column).stored() ? field++ : -1;
            keyTerms[column] = key.termOf(column == table.rowidAlias() ? rowid : column);
        }
    }

    public KeyLayout key() {
        return key;
    }

    /** The field of the record that alone holds a column, or -1. */
    public int fieldOf(int column) {
        return keyTerms[column] < 0 ? fields[column] : -1;
    }

    /**
     * Reads a column. It returns false for a virtual generated column, and for one that was added after the row was
     * written, which has its default.
     */
    public boolean read(Entry entry, int column, Value into) {
        int term = keyTerms[column];
        if (term < 0) {
            return fields[column] >= 0 && entry.readField(fields[column], into);
        }
        if (key.term(term).column() == rowid) {
            into.setLong(entry.key().readInteger());
        } else {
            entry.readTerm(key, term, fields[column], into);
        }
        return true;
    }

    /** {@code row} has a register for each column, and the rowid last. */
    public void writeKey(Value[] row, KeyWriter into) {
        into.clear();
        for (int i = 0; i < key.size(); i++) {
            key.term(i).write(row[key.term(i).column()], into);
        }
    }

    public void writeRecord(Value[] row, RecordWriter into) {
        into.clear();
        for (int column = 0; column < rowid; column++) {
            if (fields[column] < 0) {
                continue;
            }
            int term = keyTerms[column];
            if (term >= 0 && (key.term(term).column() == rowid || key.term(term).isExact(row[column]))) {
                into.addNull();
            } else {
                into.add(row[column]);
            }
        }
    }
}
