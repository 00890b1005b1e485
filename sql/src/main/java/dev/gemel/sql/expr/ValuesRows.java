package dev.gemel.sql.expr;

import dev.gemel.sql.value.Value;

/** The rows of VALUES, or the items of an IN list. */
public final class ValuesRows implements RowSource {
    private final Expr[][] rows;
    private final Registers current;
    private int index;

    private final Registers.Loader loader = new Registers.Loader() {
        @Override
        public void load(int column, Value into) {
            into.set(rows[index][column].eval());
        }
    };

    public ValuesRows(Expr[][] rows, int width) {
        this.rows = rows;
        this.current = new Registers(width);
    }

    public int count() {
        return rows.length;
    }

    @Override
    public void open() {
        index = -1;
    }

    @Override
    public boolean next() {
        current.moveTo(loader);
        return ++index < rows.length;
    }

    @Override
    public Value column(int column) {
        return current.get(column);
    }

    @Override
    public void explain(Explanation out, int parent) {
        out.add(parent, rows.length == 1 ? "SCAN CONSTANT ROW" : "SCAN " + rows.length + "-ROW VALUES CLAUSE");
    }
}
