package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Registers;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.value.Value;

/** Reads a subquery or a table-valued function. The column after the last is the row's number. */
public final class SourceAccess implements Step, Registers.Loader {
    private final Registers row;
    private final RowSource source;
    private final int width;
    private final boolean keepsJson;
    private final String description;
    private long number;

    public SourceAccess(Registers row, RowSource source, int width, boolean keepsJson, String description) {
        this.keepsJson = keepsJson;
        this.row = row;
        this.source = source;
        this.width = width;
        this.description = description;
    }

    @Override
    public void open() {
        number = 0;
        source.open();
    }

    @Override
    public boolean next() {
        number++;
        row.moveTo(this);
        return source.next();
    }

    @Override
    public void load(int column, Value into) {
        if (column < width) {
            into.set(source.column(column)).markJson(keepsJson && into.isJson());
        } else {
            into.setLong(number);
        }
    }

    @Override
    public void explain(Explanation out, int parent) {
        source.explain(out, out.add(parent, description));
    }
}
