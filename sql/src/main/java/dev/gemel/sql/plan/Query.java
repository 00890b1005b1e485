package dev.gemel.sql.plan;

import dev.gemel.sql.ResultColumn;
import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Registers;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.expr.Subplan;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A bound query. It can take more conditions until it is built, which happens once. */
public abstract class Query {
    /**
     * A column of the result.
     *
     * @param collation null if it has none of its own
     */
    public record Output(
            ResultColumn description,
            Affinity affinity,
            @Nullable Collation collation) {
        public Collation collationOrBinary() {
            return collation != null ? collation : Collation.BINARY;
        }

        /** A column of some registers that holds this output. */
        public ColumnRef in(Registers row, int column) {
            return new ColumnRef(row, column, affinity, collation);
        }
    }

    /** The operators, with a guess at the number of rows. */
    public record Built(RowSource rows, double estimate) {}

    public abstract List<Output> outputs();

    /** The columns of enclosing queries that it reads. */
    public abstract List<ColumnRef> outerReferences();

    /** {@code repeated} says that it will be opened many times in an execution. */
    public abstract Built build(boolean repeated);

    /** Offers a condition on an output, made from that output's expression. The caller checks it again anyway. */
    void restrict(int column, Collation comparedBy, UnaryOperator<Expr> condition) {}

    /** Says that only the existence of a row matters. */
    public void ignoreOrder() {}

    /** Builds it for use in an expression. */
    public final Subplan subplan() {
        List<Expr> references = new ArrayList<>(outerReferences());
        return new Subplan(build(!references.isEmpty()).rows(), outputs().size(), references);
    }

    static List<ColumnRef> columnsOf(List<Expr> expressions) {
        Set<ColumnRef> columns = new LinkedHashSet<>();
        for (Expr expression : expressions) {
            expression.collectColumns(columns);
        }
        return new ArrayList<>(columns);
    }
}
