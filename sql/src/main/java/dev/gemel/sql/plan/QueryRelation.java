package dev.gemel.sql.plan;

import dev.gemel.sql.exec.KeyRange;
import dev.gemel.sql.exec.Materialized;
import dev.gemel.sql.exec.SourceAccess;
import dev.gemel.sql.exec.Step;
import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Comparison;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.value.Affinity;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A subquery, view or common table expression in a FROM clause. */
public final class QueryRelation extends Relation {
    /** A common table expression that is computed once for all its mentions. */
    public record Shared(Materialized rows, double estimate) {
        public static Shared of(Run run, Query query) {
            Query.Built built = query.build(false);
            BitSet all = new BitSet();
            all.set(0, query.outputs().size());
            return new Shared(
                    new Materialized(run, built.rows(), query.outputs().size(), all), built.estimate());
        }
    }

    private final Run run;
    private final Query query;
    private final @Nullable Shared shared;
    private final List<Expr> references;
    private Query.@Nullable Built built;
    private @Nullable Materialized kept;

    public QueryRelation(Run run, Query query, @Nullable Shared shared, String alias) {
        super(alias, query.outputs().size() + 1);
        this.run = run;
        this.query = query;
        this.shared = shared;
        this.references = new ArrayList<>(query.outerReferences());
    }

    @Override
    ColumnRef describe(int index) {
        if (index == query.outputs().size()) {
            return new ColumnRef(this, index, Affinity.INTEGER, null);
        }
        Query.Output output = query.outputs().get(index);
        return new ColumnRef(this, index, output.affinity(), output.collationOrBinary());
    }

    @Override
    void prepare(List<Bound> bounds, boolean repeated) {
        if (shared != null) {
            kept = shared.rows;
            built = new Query.Built(shared.rows.reader(), shared.estimate);
            return;
        }
        for (Bound bound : bounds) {
            KeyRange.Limit limit = bound.limit();
            if (bound.subject() instanceof ColumnRef column
                    && column.column() < query.outputs().size()
                    && limit.list() == null
                    && limit.value().isConstant()
                    && limit.comparing()
                            .suits(column.affinity(), limit.comparing().collation())) {
                query.restrict(
                        column.column(),
                        limit.comparing().collation(),
                        inner -> new Comparison(limit.operator(), inner, limit.value(), limit.comparing()));
            }
        }
        built = query.build(repeated && !references.isEmpty());
    }

    @Override
    double rows() {
        return Math.max(1, Objects.requireNonNull(built).estimate());
    }

    @Override
    List<Expr> inputs() {
        return references;
    }

    @Override
    Step scan(boolean once, List<Run.Holder> stale) {
        RowSource rows = Objects.requireNonNull(built).rows();
        int width = query.outputs().size();
        if (kept == null && !once) {
            kept = new Materialized(run, rows, width, used);
            if (!references.isEmpty()) {
                stale.add(kept);
            }
        }
        return new SourceAccess(
                this,
                kept == null ? rows : kept.reader(),
                width,
                false,
                "SCAN " + alias + (optional ? " LEFT-JOIN" : ""));
    }
}
