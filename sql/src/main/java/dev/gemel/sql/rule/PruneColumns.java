package dev.gemel.sql.rule;

import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Compound;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Query;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.logical.SortColumn;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Stops a subquery from computing the columns that nobody reads, so that an index may cover the rest.
 *
 * <pre>
 * SELECT a FROM (SELECT a, b FROM t LIMIT 9)      SELECT a FROM (SELECT a, NULL FROM t LIMIT 9)
 * </pre>
 */
final class PruneColumns {
    private PruneColumns() {}

    static Block apply(Block block) {
        List<Expr> readers = block.expressions();
        List<Relation> from = new ArrayList<>();
        for (Relation relation : block.from()) {
            Query query = relation.query();
            from.add(
                    query == null
                            ? relation
                            : relation.withQuery(keep(query, Exprs.columnsRead(readers, relation.source()))));
        }
        return block.withJoin(from, block.where());
    }

    private static Query keep(Query query, BitSet used) {
        if (query instanceof Block block && block.distinct() == null) {
            List<Expr> results = new ArrayList<>();
            for (Expr result : block.results()) {
                results.add(used.get(results.size()) ? result : Expr.NULL);
            }
            return block.withResults(results, null);
        } else if (query instanceof Compound compound && compound.setTerms() == 0) {
            for (SortColumn term : compound.order()) {
                used.set(term.column());
            }
            List<Query> terms = new ArrayList<>();
            for (Query term : compound.terms()) {
                terms.add(keep(term, (BitSet) used.clone()));
            }
            return compound.withTerms(terms);
        }
        return query;
    }
}
