package dev.gemel.sql.command;

import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows held in memory, which can be read in any order. */
public final class StoredRows implements Rows {
    private final List<ResultColumn> columns;
    private final List<Value[]> rows;
    private int position = -1;

    public StoredRows(List<ResultColumn> columns) {
        this(columns, new ArrayList<>());
    }

    private StoredRows(List<ResultColumn> columns, List<Value[]> rows) {
        this.columns = columns;
        this.rows = rows;
    }

    /** Adds a row of strings, whole numbers, booleans, values and nulls. */
    public void add(@Nullable Object... fields) {
        if (fields.length != columns.size()) {
            throw new IllegalArgumentException(fields.length + " fields for " + columns.size() + " columns");
        }
        Value[] row = new Value[fields.length];
        for (int i = 0; i < row.length; i++) {
            row[i] = new Value();
            if (fields[i] instanceof String text) {
                row[i].setText(text);
            } else if (fields[i] instanceof Double real) {
                row[i].setDouble(real);
            } else if (fields[i] instanceof Number number) {
                row[i].setLong(number.longValue());
            } else if (fields[i] instanceof Boolean truth) {
                row[i].setLong(truth ? 1 : 0);
            } else if (fields[i] instanceof Value value) {
                row[i].copy(value);
            }
        }
        rows.add(row);
    }

    /** Adds a copy of the current row of {@code source}. */
    public void addCopy(Rows source) {
        Value[] row = new Value[columns.size()];
        for (int i = 0; i < row.length; i++) {
            row[i] = new Value();
            row[i].copy(source.get(i));
        }
        rows.add(row);
    }

    /** Drops the rows from this one (from 0) on. */
    public void truncate(int size) {
        while (rows.size() > size) {
            rows.remove(rows.size() - 1);
        }
    }

    public int size() {
        return rows.size();
    }

    /** Makes a row (from 0) the current one. */
    public void moveTo(int row) {
        position = row;
    }

    /** Returns another reader of the same rows, before the first. */
    public StoredRows fromStart() {
        return new StoredRows(columns, rows);
    }

    /** Sorts by these columns in ascending order, NULL first. */
    public void sort(int... byColumns) {
        rows.sort((a, b) -> {
            int order = 0;
            for (int i = 0; i < byColumns.length && order == 0; i++) {
                order = a[byColumns[i]].compare(b[byColumns[i]], Collation.BINARY);
            }
            return order;
        });
    }

    @Override
    public List<ResultColumn> columns() {
        return columns;
    }

    @Override
    public boolean next() {
        position = Math.min(position + 1, rows.size());
        return position < rows.size();
    }

    @Override
    public Value get(int column) {
        return rows.get(position)[column];
    }

    @Override
    public void close() {
        position = rows.size();
    }
}
