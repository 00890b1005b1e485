package dev.gemel.sql.rule;

import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Compound;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Query;
import dev.gemel.sql.logical.Recursive;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.logical.SourceIds;
import java.util.ArrayList;
import java.util.List;

/** Applies all rules to a query and to those in its FROM clauses. A subquery in an expression is rewritten by itself. */
public final class Rules {
    private Rules() {}

    public static Query rewrite(Query query, SourceIds ids) {
        return refine(flatten(query), ids);
    }

    /** From the inside out, so that a view of views becomes one join. */
    private static Query flatten(Query query) {
        if (query instanceof Block block) {
            List<Relation> from = new ArrayList<>();
            for (Relation relation : block.from()) {
                Query inner = relation.query();
                from.add(inner == null ? relation : relation.withQuery(flatten(inner)));
            }
            return FlattenSubqueries.apply(SimplifyOuterJoins.apply(block.withJoin(from, block.where())));
        } else if (query instanceof Compound compound) {
            List<Query> terms = new ArrayList<>();
            for (Query term : compound.terms()) {
                terms.add(flatten(term));
            }
            return compound.withTerms(terms);
        }
        return query instanceof Recursive recursive
                ? new Recursive(recursive.source(), (Compound) flatten(recursive.body()))
                : query;
    }

    /** From the outside in, so that a condition sinks as far as it can. It may be applied again after adding one. */
    public static Query refine(Query query, SourceIds ids) {
        if (query instanceof Block block) {
            return refine(block, ids);
        } else if (query instanceof Compound compound) {
            List<Query> terms = new ArrayList<>();
            for (Query term : compound.terms()) {
                terms.add(refine(term, ids));
            }
            return compound.withTerms(terms);
        }
        return query instanceof Recursive recursive
                ? new Recursive(recursive.source(), (Compound) refine(recursive.body(), ids))
                : query;
    }

    private static Block refine(Block written, SourceIds ids) {
        Block block = written.grouping() == null ? written : MoveHavingToWhere.apply(written);
        block = PropagateConstants.apply(NormalizeConditions.apply(block, ids));
        if (block.from().size() > 1) {
            block = PropagateEqualities.apply(DropUnusedJoins.apply(SimplifyOuterJoins.apply(block)));
        }
        boolean hasDerived = false;
        for (Relation relation : block.from()) {
            hasDerived |= relation.query() != null;
        }
        if (hasDerived) {
            block = PruneColumns.apply(PushDownFilters.apply(block, ids));
            List<Relation> from = new ArrayList<>();
            for (Relation relation : block.from()) {
                Query inner = relation.query();
                from.add(inner == null ? relation : relation.withQuery(refine(inner, ids)));
            }
            block = block.withJoin(from, block.where());
        }
        for (Expr condition : block.where()) {
            if (condition.hasCorrelatedSubquery()) {
                return DecorrelateExists.apply(block, ids);
            }
        }
        return block;
    }
}
