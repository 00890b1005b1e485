package dev.gemel.sql.plan;

import dev.gemel.sql.exec.FunctionRows;
import dev.gemel.sql.exec.SourceAccess;
import dev.gemel.sql.exec.Step;
import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import java.util.ArrayList;
import java.util.List;

/** A table-valued function in a FROM clause. Its arguments may read other tables of the join. */
public final class FunctionRelation extends Relation {
    private static final double ROWS = 100;

    private final TableFunction function;
    private final List<Expr> arguments = new ArrayList<>();

    public FunctionRelation(TableFunction function, String alias) {
        super(alias, function.columns().size() + function.parameters().size() + 1);
        this.function = function;
    }

    public void addArgument(Expr argument) {
        arguments.add(argument);
    }

    @Override
    ColumnRef describe(int index) {
        return new ColumnRef(this, index, Affinity.BLOB, Collation.BINARY);
    }

    /** An equality on a hidden column is another way to give that argument. */
    @Override
    void prepare(List<Bound> bounds, boolean repeated) {
        for (int wanted = arguments.size();
                wanted == arguments.size() && wanted < function.parameters().size();
                wanted++) {
            for (Bound bound : bounds) {
                if (wanted == arguments.size()
                        && bound.limit().operator() == Operator.EQUAL
                        && bound.limit().list() == null
                        && bound.subject() instanceof ColumnRef column
                        && column.column() == function.columns().size() + wanted) {
                    arguments.add(bound.limit().value());
                }
            }
        }
    }

    @Override
    double rows() {
        return ROWS;
    }

    @Override
    List<Expr> inputs() {
        return arguments;
    }

    @Override
    boolean isStable() {
        return Query.columnsOf(arguments).isEmpty();
    }

    @Override
    Step scan(boolean once, List<Run.Holder> stale) {
        int width = function.columns().size() + function.parameters().size() + 1;
        return new SourceAccess(
                this, new FunctionRows(function, arguments), width, true, "SCAN " + alias + " VIRTUAL TABLE");
    }
}
