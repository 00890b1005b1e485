package dev.gemel.sql.eval;

import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Subquery;
import dev.gemel.sql.table.Argument;
import dev.gemel.sql.value.Value;
import java.util.BitSet;
import java.util.Objects;

/** The rows of an IN, as a search takes them. Those that are not correlated are computed once in an execution. */
public final class ListArgument implements Argument {
    private final RowSource rows;

    private ListArgument(RowSource rows) {
        this.rows = rows;
    }

    /** {@code in} is the IN expression. */
    public static Argument of(Expr in, Environment environment) {
        Subquery subquery = Objects.requireNonNull(in.subquery());
        if (subquery.isCorrelated() || !in.hasSubquery()) {
            return new ListArgument(environment.rowsOf(subquery, environment.evaluators(in.subqueryArguments())));
        }
        // The subquery itself is the key of its hashed rows.
        Object key = subquery.query();
        Execution execution = environment.execution();
        Materialized known = (Materialized) execution.shared(key);
        if (known == null) {
            BitSet all = new BitSet();
            all.set(0, subquery.query().width());
            known = execution.share(key, new Materialized(execution, environment.rowsOf(subquery), all));
        }
        return new ListArgument(known.reader());
    }

    @Override
    public void open() {
        rows.open();
    }

    @Override
    public boolean next() {
        return rows.next();
    }

    @Override
    public Value value(int part) {
        return rows.column(part);
    }
}
