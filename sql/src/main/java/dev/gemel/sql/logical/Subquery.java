package dev.gemel.sql.logical;

import java.util.BitSet;
import java.util.List;

/**
 * A query in an expression, or a common table expression that is computed once for all its mentions. It reads nothing
 * of the queries around it directly: those values are its arguments, which it sees as the columns of one source. So
 * rewriting the query around it never has to look inside. Two subqueries are the same only if they are one object.
 */
public final class Subquery {
    /** A subquery with the expressions to pass to it. */
    public record Closed(Subquery subquery, List<Expr> arguments) {}

    private final Query query;
    private final int argumentSource;
    private final boolean deterministic;

    /** For a query that reads nothing around it. */
    public Subquery(Query query) {
        this(query, -1);
    }

    private Subquery(Query query, int argumentSource) {
        this.query = query;
        this.argumentSource = argumentSource;
        this.deterministic = query.isDeterministic();
    }

    /** A list whose items vary from one evaluation to the next counts as correlated, though it has no arguments. */
    public static Closed close(Query query, SourceIds ids) {
        BitSet outer = query.outerSources();
        if (outer.isEmpty() && (!(query instanceof Values) || query.isDeterministic())) {
            return new Closed(new Subquery(query), List.of());
        }
        int source = ids.next();
        Lifting arguments = new Lifting(outer, List.of(), source);
        return new Closed(new Subquery(query.map(arguments), source), arguments.lifted());
    }

    public Query query() {
        return query;
    }

    /** If not, it runs at most once in an execution. */
    public boolean isCorrelated() {
        return argumentSource >= 0;
    }

    public int argumentSource() {
        return argumentSource;
    }

    public boolean isDeterministic() {
        return deterministic;
    }
}
