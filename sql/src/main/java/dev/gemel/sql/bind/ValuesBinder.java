package dev.gemel.sql.bind;

import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Values;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.PackedCells;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.With;
import dev.gemel.sql.value.Affinity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Binds VALUES. */
final class ValuesBinder {
    private final Binder statement;

    ValuesBinder(Binder statement) {
        this.statement = statement;
    }

    BoundQuery bind(List<List<Expression>> rows, Scope scope) {
        return needsSelects(rows) ? statement.selects.bind(asSelects(rows), scope) : list(rows, scope);
    }

    /** A row of VALUES is a SELECT without FROM, which shows only if it calls an aggregate or a window function. */
    private boolean needsSelects(List<List<Expression>> rows) {
        for (int i = 0; !(rows instanceof PackedCells.Rows) && i < rows.size(); i++) {
            if (callsOverRows(rows.get(i))) {
                return true;
            }
        }
        return false;
    }

    private boolean callsOverRows(List<Expression> expressions) {
        for (Expression each : expressions) {
            if (each instanceof Expression.Call call
                    && (call.over() != null
                            || statement.functions.isAggregate(
                                    call.name(), call.arguments().size()))) {
                return true;
            }
            if (callsOverRows(each.children())) {
                return true;
            }
        }
        return false;
    }

    private static Select asSelects(List<List<Expression>> rows) {
        List<Select.Core> cores = new ArrayList<>();
        for (List<Expression> row : rows) {
            List<Select.Item> items = new ArrayList<>();
            for (Expression cell : row) {
                items.add(new Select.Result(cell, Name.of("column" + (items.size() + 1)), ""));
            }
            cores.add(new Select.Simple(false, items, List.of(), null, List.of(), null, List.of()));
        }
        if (cores.size() > Limits.COMPOUND_TERMS) {
            throw SqlException.limit("too many terms in compound SELECT");
        }
        return new Select(
                With.NONE,
                cores,
                Collections.nCopies(cores.size() - 1, Select.Compound.UNION_ALL),
                List.of(),
                null,
                null);
    }

    private BoundQuery list(List<List<Expression>> rows, Scope scope) {
        int width = rows.get(0).size();
        SelectBinder.checkWidth(width);
        Values.Builder cells = new Values.Builder();
        List<Output> outputs = new ArrayList<>();
        for (Expr cell : statement.expressions.bindAll(rows.get(0), scope)) {
            cells.add(cell);
            outputs.add(new Output(
                    ResultColumn.named("column" + (outputs.size() + 1)),
                    rows.size() == 1 ? cell.affinity() : Affinity.NONE,
                    cell.collation()));
        }
        if (rows instanceof PackedCells.Rows packed && statement.expressions.takesAsTheyAre(packed.cells(), scope)) {
            cells.addAll(packed.cells(), width);
        } else {
            for (List<Expression> row : rows.subList(1, rows.size())) {
                for (Expression cell : row) {
                    cells.add(statement.expressions.bind(cell, scope));
                }
            }
        }
        return new BoundQuery(cells.build(width), outputs);
    }
}
