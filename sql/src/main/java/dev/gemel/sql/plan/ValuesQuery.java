package dev.gemel.sql.plan;

import dev.gemel.sql.ResultColumn;
import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.ValuesRows;
import dev.gemel.sql.value.Affinity;
import java.util.ArrayList;
import java.util.List;

/** VALUES. */
public final class ValuesQuery extends Query {
    private final Expr[][] rows;
    private final List<Output> outputs = new ArrayList<>();

    public ValuesQuery(Expr[][] rows) {
        this.rows = rows;
        for (Expr first : rows[0]) {
            outputs.add(new Output(
                    ResultColumn.named("column" + (outputs.size() + 1)),
                    rows.length == 1 ? first.affinity() : Affinity.NONE,
                    first.collation()));
        }
    }

    @Override
    public List<Output> outputs() {
        return outputs;
    }

    @Override
    public List<ColumnRef> outerReferences() {
        List<ColumnRef> columns = new ArrayList<>();
        for (Expr[] row : rows) {
            for (Expr value : row) {
                value.collectColumns(columns);
            }
        }
        return columns;
    }

    @Override
    public Built build(boolean repeated) {
        return new Built(new ValuesRows(rows, outputs.size()), rows.length);
    }
}
