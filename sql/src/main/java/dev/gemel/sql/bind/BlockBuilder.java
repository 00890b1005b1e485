package dev.gemel.sql.bind;

import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.logical.AggregateCall;
import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Grouping;
import dev.gemel.sql.logical.Limit;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.logical.SortKey;
import dev.gemel.sql.logical.SourceIds;
import dev.gemel.sql.logical.WindowCall;
import dev.gemel.sql.logical.WindowPass;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.value.Collation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One SELECT while it is being bound. */
final class BlockBuilder {
    private record Pass(int source, List<SortKey> partition, List<SortKey> order, List<WindowCall> calls) {}

    final List<Expr> where = new ArrayList<>();
    final List<Expr> results = new ArrayList<>();
    final List<Output> outputs = new ArrayList<>();
    final List<SortKey> groupBy = new ArrayList<>();
    final List<Expr> having = new ArrayList<>();
    final List<SortKey> orderBy = new ArrayList<>();

    @Nullable
    Limit limit;

    boolean distinct;

    private final SourceIds ids;
    private final List<RelationBuilder> relations = new ArrayList<>();
    private final BitSet joined = new BitSet();

    /** The sources of its aggregates' and window functions' results. */
    private final BitSet computed = new BitSet();

    private final List<AggregateCall> aggregates = new ArrayList<>();
    private final List<Pass> passes = new ArrayList<>();
    private int aggregateSource = -1;

    BlockBuilder(SourceIds ids) {
        this.ids = ids;
    }

    void add(RelationBuilder relation) {
        if (relations.size() == Limits.JOINED_TABLES) {
            throw SqlException.limit("at most " + Limits.JOINED_TABLES + " tables in a join");
        }
        relations.add(relation);
        joined.set(relation.source);
    }

    /** Adds a relation's ON condition. That of an inner join is like WHERE, unless the join has a RIGHT or FULL. */
    void on(RelationBuilder relation, Expr condition) {
        boolean stays = relation.join == From.Join.LEFT;
        boolean readsLater = false;
        for (int i = 0; i < relations.size(); i++) {
            RelationBuilder other = relations.get(i);
            stays |= other.join == From.Join.RIGHT || other.join == From.Join.FULL;
            readsLater |= condition.reads(other.source) && i > relations.indexOf(relation);
        }
        if (stays && readsLater) {
            throw SqlException.error("ON clause references tables to its right");
        }
        (stays ? relation.on : where).addAll(Exprs.conjuncts(condition));
    }

    boolean isAggregate() {
        return !aggregates.isEmpty() || !groupBy.isEmpty();
    }

    boolean hasWindows() {
        return !passes.isEmpty();
    }

    private int aggregateSource() {
        if (aggregateSource < 0) {
            aggregateSource = ids.next();
            computed.set(aggregateSource);
        }
        return aggregateSource;
    }

    /** Returns the expression of the aggregate's result. */
    Expr add(AggregateCall call) {
        int index = 0;
        while (index < aggregates.size() && !aggregates.get(index).isSame(call)) {
            index++;
        }
        if (index == aggregates.size()) {
            aggregates.add(call);
        }
        return Expr.column(aggregateSource(), index);
    }

    /** Returns the expression of the call's result. The first window is computed last, so rows come in its order. */
    Expr add(WindowCall call, List<SortKey> partition, List<SortKey> order) {
        int index = 0;
        while (index < passes.size()
                && !(isSame(passes.get(index).partition, partition) && isSame(passes.get(index).order, order))) {
            index++;
        }
        if (index == passes.size()) {
            index = 0;
            passes.add(0, new Pass(ids.next(), partition, order, new ArrayList<>()));
            computed.set(passes.get(0).source);
        }
        Pass pass = passes.get(index);
        pass.calls.add(call);
        return Expr.column(pass.source, pass.calls.size() - 1);
    }

    private static boolean isSame(List<SortKey> a, List<SortKey> b) {
        return a.size() == b.size() && SortKey.startsWith(a, b);
    }

    /** Whether an expression reads one of its relations. */
    boolean isReadBy(Expr expression) {
        return expression.readsAny(joined);
    }

    /** Whether an expression reads one of its aggregates or window functions. */
    boolean isComputedAfterJoin(Expr expression) {
        return expression.readsAny(computed);
    }

    BoundQuery build() {
        for (RelationBuilder relation : relations) {
            if (relation instanceof VirtualRelation virtual) {
                where.replaceAll(virtual::withMatches);
                relations.forEach(joined -> joined.on.replaceAll(virtual::withMatches));
            }
        }
        List<Relation> from = new ArrayList<>();
        for (RelationBuilder relation : relations) {
            from.add(relation.build());
        }
        List<WindowPass> windows = new ArrayList<>();
        for (Pass pass : passes) {
            windows.add(new WindowPass(pass.source, pass.partition, pass.order, List.copyOf(pass.calls)));
        }
        List<Collation> collations = new ArrayList<>();
        for (Expr result : results) {
            collations.add(result.collationOrBinary());
        }
        Grouping grouping = isAggregate()
                ? new Grouping(aggregateSource(), List.copyOf(groupBy), List.copyOf(aggregates), List.copyOf(having))
                : null;
        Block block = new Block(
                from,
                List.copyOf(where),
                List.of(),
                grouping,
                windows,
                List.copyOf(results),
                distinct ? collations : null,
                List.copyOf(orderBy),
                limit);
        return new BoundQuery(block, List.copyOf(outputs));
    }
}
