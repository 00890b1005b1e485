package dev.gemel.sql.session;

import dev.gemel.sql.ResultColumn;
import dev.gemel.sql.bind.Compiler;
import dev.gemel.sql.bind.Scope;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.expr.Context;
import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.plan.Query;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Value;
import java.util.List;

/** A query. Each row is evaluated whole, so that its errors and side effects do not depend on which columns are read. */
final class SelectProgram extends Program {
    private final Run run;
    private final List<Query.Output> outputs;
    private final List<ResultColumn> columns;
    private final RowSource rows;
    private final Value[] row;
    private final List<Table> tables;

    SelectProgram(Select select, Catalog catalog, Context context, Value[] parameters) {
        run = new Run(context, parameters);
        Compiler compiler = new Compiler(catalog, run);
        Compiler.Compiled compiled = compiler.select(select, new Scope());
        tables = List.copyOf(compiler.tables());
        outputs = compiled.outputs();
        columns = List.copyOf(compiled.columns());
        rows = compiled.rows();
        row = new Value[columns.size()];
    }

    @Override
    public Access access() {
        return Access.READ;
    }

    @Override
    public boolean reads(Table table) {
        return tables.stream().anyMatch(read -> read.temp() == table.temp() && read.treeId() == table.treeId());
    }

    @Override
    public void start() {
        rows.open();
    }

    @Override
    public List<ResultColumn> columns() {
        return columns;
    }

    @Override
    public Affinity affinity(int column) {
        return outputs.get(column).affinity();
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // a column mostly keeps its register, and storing costs a barrier
    public boolean next() {
        if (!rows.next()) {
            return false;
        }
        for (int i = 0; i < row.length; i++) {
            Value value = rows.column(i);
            if (row[i] != value) {
                row[i] = value;
            }
        }
        return true;
    }

    @Override
    public Value get(int column) {
        return row[column];
    }

    @Override
    public void close() {
        run.reset();
    }

    @Override
    public void explain(Explanation into) {
        rows.explain(into, 0);
    }
}
