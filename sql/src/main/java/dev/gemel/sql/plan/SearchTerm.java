package dev.gemel.sql.plan;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.eval.Environment;
import dev.gemel.sql.eval.Evaluator;
import dev.gemel.sql.eval.ListArgument;
import dev.gemel.sql.eval.ValueArgument;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.physical.ScanArgument;
import dev.gemel.sql.table.Argument;
import dev.gemel.sql.table.ColumnConstraint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A term read as constraints on columns of one table.
 *
 * @param term null for an argument of a table-valued function
 * @param needs the inputs that its values read
 * @param exact whether a row that meets the constraints meets the whole term
 * @param setup what computing its list costs, if only a search would compute it
 */
record SearchTerm(
        @Nullable Term term,
        List<ColumnConstraint> constraints,
        ScanArgument argument,
        long needs,
        boolean exact,
        double setup) {
    /** Whether only a search can tell which rows meet it. */
    boolean isMatch() {
        return constraints.get(0).kind() == ColumnConstraint.Kind.MATCH;
    }

    /** Whether its values are the same throughout an execution. */
    boolean isConstant() {
        for (Expr value : argument.isList() ? argument.parts().get(0).subqueryArguments() : argument.parts()) {
            if (!value.isConstant()) {
                return false;
            }
        }
        return true;
    }

    /** Its values, if a planner can work them out. */
    @Nullable
    Argument known(Planner planner) {
        for (Expr part : argument.parts()) {
            boolean known = argument.isList() ? !part.hasSubquery() : part.isKnownToPlanner() && part.isConstant();
            if (!known) {
                return null;
            }
        }
        Environment environment = planner.newEnvironment();
        if (argument.isList()) {
            return ListArgument.of(argument.parts().get(0), environment);
        }
        Evaluator[] parts = environment.evaluators(argument.parts());
        try {
            for (int i = 0; i < parts.length; i++) {
                parts[i] = Evaluator.of(parts[i].eval());
            }
            return new ValueArgument(parts);
        } catch (SqlException e) {
            // It is for an execution to report, if a row gets that far.
            return null;
        }
    }
}
