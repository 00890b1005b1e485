package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.value.Value;
import java.util.List;

/** The rows of a table-valued function. Its rowid is the column after the hidden ones. */
public final class FunctionRows implements RowSource {
    private final TableFunction.Cursor cursor;
    private final List<Expr> arguments;
    private final int rowid;
    private final Value number = new Value();

    public FunctionRows(TableFunction function, List<Expr> arguments) {
        this.cursor = function.newCursor();
        this.arguments = arguments;
        this.rowid = function.columns().size() + function.parameters().size();
    }

    @Override
    public void open() {
        Value[] values = new Value[arguments.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = arguments.get(i).eval();
        }
        cursor.open(values);
    }

    @Override
    public boolean next() {
        return cursor.next();
    }

    @Override
    public Value column(int index) {
        return index == rowid ? number.setLong(cursor.rowid()) : cursor.column(index);
    }

    @Override
    public void explain(Explanation out, int parent) {
        for (Expr argument : arguments) {
            out.subqueries(argument, parent);
        }
    }
}
